// Pulses to samples. Each edge is a band-limited step at its exact time, so no sample rate adds jitter.
#pragma once

#include "signal/pulses.hpp"

#include <functional>
#include <span>

namespace vz::signal {

/// Leaves room for the overshoot of band-limited edges.
constexpr float usual_amplitude = 0.7F;

/// A higher tone would lose more than a fifth of its level.
constexpr double max_cycles_per_sample = 0.44;

/// How many samples synthesize() gives.
std::int64_t sample_count(const Pulses& pulses, int rate);

/// Hands the samples to `sink` a few thousand at a time. A negative amplitude inverts the signal.
/// An edge rings for 16 samples either way, so a signal that should not be cut off begins and ends with quiet.
void synthesize(const Pulses& pulses, int rate, float amplitude,
                const std::function<void(std::span<const float>)>& sink);

/// All the samples at once.
std::vector<float> synthesize(const Pulses& pulses, int rate, float amplitude = usual_amplitude);

} // namespace vz::signal
