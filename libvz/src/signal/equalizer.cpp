#include "signal/equalizer.hpp"

#include "signal/grid.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace vz::signal {
namespace {

using std::numbers::pi;

/// A first guess, and a filter with few lessons behind it, has only the taps this near the centre.
constexpr int near_reach = 24;
constexpr double points_for_all_taps = 6000;
constexpr float forgetting = 0.8F;
/// Keeps the filter from raising a band that holds nothing by more than 40 dB.
constexpr double noise_floor = 1e-4;

/// Solves R x = right for the symmetric Toeplitz matrix whose first row is `row` (Levinson's recursion).
std::vector<double> solve_toeplitz(FloatView row, FloatView right) {
    const std::size_t size = right.size();
    std::vector<double> predictor{1};
    std::vector<double> solution;
    double error = row[0] * (1 + noise_floor);
    for (std::size_t order = 0; order < size; ++order) {
        if (order > 0) {
            double miss = 0;
            for (std::size_t at = 0; at < order; ++at) {
                miss += predictor[at] * row[order - at];
            }
            const double reflection = -miss / error;
            predictor.push_back(0);
            for (std::size_t at = 0; 2 * at <= order; ++at) {
                const double early = predictor[at];
                const double late = predictor[order - at];
                predictor[at] = early + reflection * late;
                predictor[order - at] = late + reflection * early;
            }
            error *= 1 - reflection * reflection;
        }
        double residue = right[order];
        for (std::size_t at = 0; at < order; ++at) {
            residue -= solution[at] * row[order - at];
        }
        solution.push_back(0);
        const double step = residue / error;
        for (std::size_t at = 0; at <= order; ++at) {
            solution[at] += step * predictor[order - at];
        }
    }
    return solution;
}

/// Fades both ends, so that cutting out a window adds nothing to its spectrum.
Floats tapered(FloatView points) {
    constexpr std::size_t fade_points = 160;
    Floats result(points.begin(), points.end());
    for (std::size_t at = 0; at < std::min(fade_points, result.size()); ++at) {
        const float share = static_cast<float>(at) / fade_points;
        const float weight = share * share * (3 - 2 * share);
        result[at] *= weight;
        result[result.size() - 1 - at] *= weight;
    }
    return result;
}

} // namespace

Equalizer Equalizer::shaped(double radians, const std::function<double(double)>& gain) {
    constexpr int bands = 17;
    constexpr double band_width = 0.1;
    constexpr double first_band = 0.15;
    Equalizer equalizer;
    for (int band = 0; band < bands; ++band) {
        const double frequency = first_band + band * band_width;
        const double weight = gain(frequency) * std::clamp((1.8 - frequency) / 0.5, 0.0, 1.0);
        const double turn = pi * frequency / points_per_unit;
        // cos(angle) for each tap in turn, by the recurrence of Chebyshev.
        double before = std::cos(turn * (-near_reach - 1) + radians);
        double now = std::cos(turn * -near_reach + radians);
        const double twice_cosine = 2 * std::cos(turn);
        for (int tap = -near_reach; tap <= near_reach; ++tap) {
            const double edge = static_cast<double>(tap) / (near_reach + 1);
            equalizer.taps_[history + tap] += static_cast<float>(weight * now * (1 - edge * edge) * (1 - edge * edge));
            before = std::exchange(now, twice_cosine * now - before);
        }
    }
    return equalizer;
}

Equalizer Equalizer::plain(bool inverted) {
    return shaped(inverted ? pi : 0, [](double) { return 1.0; });
}

Equalizer Equalizer::between(const Equalizer& in_phase, const Equalizer& quadrature, double radians) {
    Equalizer equalizer;
    const double cosine = std::cos(radians);
    const double sine = std::sin(radians);
    for (std::size_t tap = 0; tap < tap_count; ++tap) {
        equalizer.taps_[tap] = static_cast<float>(cosine * in_phase.taps_[tap] + sine * quadrature.taps_[tap]);
    }
    return equalizer;
}

Floats Equalizer::apply(FloatView points) const {
    if (points_learnt_ < points_for_all_taps) {
        return filtered(points, FloatView(taps_).subspan(history - near_reach, 2 * near_reach + 1), near_reach);
    }
    return filtered(points, taps_, history);
}

Equalizer Equalizer::taught(FloatView points, FloatView wanted) const {
    const Floats input = tapered(points);
    const Floats output = tapered(wanted);
    const FloatView x = input;
    const FloatView y = output;
    const float input_power = dot(x, x);
    const float output_power = dot(y, y);
    if (!std::isnormal(input_power) || !std::isnormal(output_power)) {
        return *this;
    }
    // Each lesson counts the same, however loud it is.
    const float cross_scale = 1 / (std::sqrt(input_power) * std::sqrt(output_power));
    Equalizer next = *this;
    for (std::size_t tap = 0; tap < tap_count; ++tap) {
        const float cross = tap < history ? dot(x, y.subspan(history - tap)) : dot(x.subspan(tap - history), y);
        next.self_correlation_[tap] = forgetting * self_correlation_[tap] + dot(x, x.subspan(tap)) / input_power;
        next.cross_correlation_[tap] = forgetting * cross_correlation_[tap] + cross * cross_scale;
    }
    next.points_learnt_ += static_cast<double>(points.size());
    next.solve();
    return std::isnormal(dot(next.taps_, next.taps_)) ? next : *this;
}

void Equalizer::solve() {
    const bool all_taps = points_learnt_ >= points_for_all_taps;
    const std::size_t first = all_taps ? 0 : history - near_reach;
    const std::size_t count = all_taps ? tap_count : 2 * near_reach + 1;
    const std::vector<double> solution =
        solve_toeplitz(self_correlation_, FloatView(cross_correlation_).subspan(first, count));
    taps_.fill(0);
    std::copy(solution.begin(), solution.end(), taps_.begin() + first);
}

} // namespace vz::signal
