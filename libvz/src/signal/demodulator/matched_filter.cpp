#include "signal/demodulator/matched_filter.hpp"

#include "signal/simd.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace vz::signal {
namespace {

constexpr std::size_t filter_reach = 48;

/// The spectrum of taps that are symmetric about the first.
Powers spectrum_of_symmetric(FloatView taps) {
    static const auto cosines = [] {
        std::array<float, segment_points> table{};
        for (std::size_t at = 0; at < segment_points; ++at) {
            table[at] = static_cast<float>(std::cos(2 * std::numbers::pi * static_cast<double>(at) / segment_points));
        }
        return table;
    }();
    Powers spectrum;
    spectrum.fill(taps[0]);
    for (std::size_t lag = 1; lag < taps.size(); ++lag) {
        for (std::size_t bin = 0; bin < channel_bins; ++bin) {
            spectrum[bin] += 2 * taps[lag] * cosines[bin * lag % segment_points];
        }
    }
    return spectrum;
}

} // namespace

Floats solve_toeplitz(FloatView row, FloatView right) {
    const std::size_t size = right.size();
    const Floats reversed(row.rend() - static_cast<std::ptrdiff_t>(size), row.rend());
    Floats predictor(size);
    Floats mirrored(size); // the predictor backwards, ending at the last element
    Floats solution(size);
    predictor.front() = mirrored.back() = 1;
    float error = row[0];
    for (std::size_t order = 0; order < size; ++order) {
        const FloatView lags = FloatView(reversed).subspan(size - 1 - order, order);
        const float reflection = -dot(predictor, lags) / error;
        if (!(std::abs(reflection) < 1)) {
            break; // Rounding has used up the precision.
        }
        error *= 1 - reflection * reflection;
        const float step = (right[order] - dot(solution, lags)) / error;
        float* const backwards = &mirrored[size - 1 - order];
        for_each_eight(order + 1, [&](std::size_t at, auto width) {
            const auto forward = width(&predictor[at]).lanes;
            width(&predictor[at]).lanes += reflection * width(&backwards[at]).lanes;
            width(&backwards[at]).lanes += reflection * forward;
            width(&solution[at]).lanes += step * width(&backwards[at]).lanes;
        });
    }
    return solution;
}

MatchedFilter::MatchedFilter(const Channel& channel, std::size_t memory) : overlap_(2 * memory + 1) {
    // What the best linear estimate of the wave would get wrong, and the short filter that whitens that error.
    Gains error;
    for (std::size_t bin = 0; bin < channel_bins; ++bin) {
        // A tone that stands above the noise on it must stay in sight, since a leader holds nothing else.
        const float clarity = power_of(channel.response()[bin]) / channel.noise()[bin];
        error[bin] = 1 / (std::max(clarity, std::min(clarity * channel.density(bin) / written_density, 1.0F)) +
                          1 / written_density);
    }
    const Floats correlation = impulse_response(error);
    Floats unit(memory + 1);
    unit[0] = 1;
    const Floats whitener = solve_toeplitz(FloatView(correlation).subspan(segment_points / 2), unit);
    for (std::size_t lag = 0; lag <= memory; ++lag) {
        const float precision = dot(whitener, FloatView(whitener).subspan(lag)) / whitener[0];
        overlap_[memory - lag] = overlap_[memory + lag] = precision - (lag == 0 ? 1 / written_density : 0);
    }
    overlap_[memory] = std::max(overlap_[memory], rounding_share);

    // The taps run forwards in time, which conjugates the response as a matched filter must.
    const Powers shaping = spectrum_of_symmetric(overlap().subspan(memory));
    Gains gains;
    for (std::size_t bin = 0; bin < channel_bins; ++bin) {
        const float prior = 1 / channel.density(bin);
        const Complex response = channel.response()[bin];
        gains[bin] =
            response * (std::max(shaping[bin] + prior, 0.0F) / (power_of(response) + prior * channel.noise()[bin]));
    }
    const Floats taps = impulse_response(gains);
    taps_.assign(taps.begin() + segment_points / 2 - filter_reach,
                 taps.begin() + segment_points / 2 + filter_reach + 1);
    freedom_ = noise_power() * noise_power() / dot(overlap_, overlap_);
}

Floats MatchedFilter::apply(FloatView points) const {
    return filtered(points, taps_, filter_reach);
}

} // namespace vz::signal
