#include "signal/grid.hpp"

#include <array>
#include <cmath>
#include <numeric>

namespace vz::signal {
namespace {

constexpr std::size_t block_points = 32;

void remove_baseline(Floats& points, std::size_t longest_points) {
    const std::size_t reach = longest_points * 3 / 4;
    const Floats baseline = moving_mean(moving_mean(points, reach), reach);
    std::transform(points.begin(), points.end(), baseline.begin(), points.begin(), std::minus());
}

/// For each block of points that stands far above most of those around it, the usual peak there; otherwise 0.
/// A signal's start has as many loud blocks after it as quiet ones before, so it does not count.
Floats outstanding_blocks(FloatView points) {
    constexpr std::size_t blocks_either_side = 5;
    constexpr std::size_t loud_blocks_ignored = 4;
    constexpr float click_ratio = 1.7F;
    Floats peaks(points.size() / block_points);
    for (std::size_t block = 0; block < peaks.size(); ++block) {
        const Range range = range_of(points.subspan(block * block_points, block_points));
        peaks[block] = std::max(range.highest, -range.lowest);
    }
    Floats usual(peaks.size());
    for (std::size_t block = blocks_either_side; block + blocks_either_side < peaks.size(); ++block) {
        const auto around = FloatView(peaks).subspan(block - blocks_either_side, 2 * blocks_either_side + 1);
        const auto rivals =
            std::count_if(around.begin(), around.end(), [&](float peak) { return peak * click_ratio >= peaks[block]; });
        if (static_cast<std::size_t>(rivals) <= loud_blocks_ignored) {
            std::array<float, loud_blocks_ignored + 1> loudest{};
            std::partial_sort_copy(around.begin(), around.end(), loudest.begin(), loudest.end(), std::greater());
            usual[block] = loudest.back();
        }
    }
    return usual;
}

} // namespace

double position_on(const Grid& grid, double index) {
    const std::size_t before = std::clamp<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(index), 0, std::ssize(grid) - 2);
    return grid[before] + (index - static_cast<double>(before)) * (grid[before + 1] - grid[before]);
}

Resampler::Resampler(const Sound& sound) : first_(static_cast<double>(sound.first)), area_(sound.samples.size() + 4) {
    const double mean = sound.samples.empty() ? 0
                                              : std::accumulate(sound.samples.begin(), sound.samples.end(), 0.0) /
                                                    static_cast<double>(sound.samples.size());
    double total = 0;
    for (std::size_t at = 0; at < sound.samples.size(); ++at) {
        total += sound.samples[at] - mean;
        area_[at + 2] = total;
    }
}

/// A cubic through four neighbours, since a point may be narrower than a sample.
inline double Resampler::area_to(double position) const {
    const double index = std::clamp(position - first_, 0.0, static_cast<double>(area_.size() - 4));
    const auto whole = static_cast<std::ptrdiff_t>(index);
    const double t = index - static_cast<double>(whole);
    const double* p = &area_[whole];
    return p[1] +
           0.5 * t *
               (p[2] - p[0] + t * (2 * p[0] - 5 * p[1] + 4 * p[2] - p[3] + t * (3 * (p[1] - p[2]) + p[3] - p[0])));
}

Floats Resampler::sample(const Grid& grid, std::size_t longest_points) const {
    Floats points(grid.size() - 1);
    double before = area_to(grid[0]);
    for (std::size_t at = 0; at < points.size(); ++at) {
        const double after = area_to(grid[at + 1]);
        points[at] = static_cast<float>(after - before) / static_cast<float>(grid[at + 1] - grid[at]);
        before = after;
    }
    remove_baseline(points, longest_points);
    return points;
}

bool blank_clicks(Floats& points, FloatView equalized, std::size_t longest_points) {
    constexpr int rounds = 4;
    const Floats after = outstanding_blocks(equalized);
    if (range_of(after).highest == 0) {
        return false;
    }
    const Floats before = outstanding_blocks(points);
    std::vector<std::size_t> struck;
    for (std::size_t block = 1; block + 1 < before.size(); ++block) {
        if (before[block] > 0 && after[block - 1] + after[block] + after[block + 1] > 0) {
            const FloatView own = FloatView(points).subspan(block * block_points, block_points);
            const Range range = range_of(own);
            // A tall click drags the baseline with it, so the points around it are high too.
            const float limit = std::max(1.3F * before[block], 0.15F * std::max(range.highest, -range.lowest));
            for (std::size_t at = 0; at < block_points; ++at) {
                if (std::abs(own[at]) > limit) {
                    struck.push_back(block * block_points + at);
                }
            }
        }
    }
    // Taking a click out moves the baseline back, which changes the click's own height a little.
    for (int round = 0; round < rounds && !struck.empty(); ++round) {
        Floats clicks(points.size());
        for (const std::size_t at : struck) {
            clicks[at] = points[at];
        }
        remove_baseline(clicks, longest_points);
        std::transform(points.begin(), points.end(), clicks.begin(), points.begin(), std::minus());
    }
    return !struck.empty();
}

Floats levelled(FloatView points) {
    constexpr std::size_t short_reach = 12;
    constexpr std::size_t long_reach = 56;
    // The wider level holds the gain down in a short pause, which would otherwise be raised to look like signal.
    constexpr float long_share = 0.08F;
    constexpr float silence_power = 1e-16F;
    Floats result(points.size());
    std::transform(points.begin(), points.end(), result.begin(), [](float point) { return point * point; });
    const Floats near = moving_mean(result, short_reach);
    const Floats wide = moving_mean(result, long_reach);
    for (std::size_t at = 0; at < points.size(); ++at) {
        result[at] = points[at] / std::sqrt(std::max(std::max(near[at], long_share * wide[at]), silence_power));
    }
    return result;
}

} // namespace vz::signal
