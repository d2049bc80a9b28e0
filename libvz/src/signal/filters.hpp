// Arithmetic on whole stretches of samples.
#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace vz::signal {

using Floats = std::vector<float>;
using FloatView = std::span<const float>;

struct Range {
    float lowest = 0;
    float highest = 0;

    float swing() const { return highest - lowest; }
    float centre() const { return (highest + lowest) / 2; }
};

/// By way of doubles, since each C library rounds these functions of a float in its own way.
inline float log_of(double value) {
    return static_cast<float>(std::log(value));
}

inline float exp_of(double value) {
    return static_cast<float>(std::exp(value));
}

Range range_of(FloatView samples);

/// Over the length of the shorter.
float dot(FloatView first, FloatView second);

/// result[i] is the dot product of `taps` with the samples from i - `history` on; those outside count as 0.
Floats filtered(FloatView samples, FloatView taps, std::size_t history);

/// result[i] is the sum of the samples before i, so it has one value more.
Floats running_sum(FloatView samples);

/// A weighted mean of the samples less than `reach` from each, the nearest counting most; those outside count as 0.
Floats smoothed(FloatView samples, std::size_t reach);

} // namespace vz::signal
