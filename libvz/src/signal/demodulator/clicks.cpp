#include "signal/demodulator/clicks.hpp"

#include "signal/model.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <utility>

namespace vz::signal {
namespace {

/// For each block of points that stands far above most of those around it, the usual peak there; otherwise 0.
/// A signal's start has as many loud blocks after it as quiet ones before, so it does not count.
Floats outstanding_blocks(FloatView points, std::size_t block_points, float click_ratio) {
    constexpr std::size_t blocks_either_side = 5;
    constexpr std::size_t loud_blocks_ignored = 4;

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
        const bool is_brief = std::min(peaks[block - 1], peaks[block + 1]) * click_ratio < peaks[block];
        if (is_brief && static_cast<std::size_t>(rivals) <= loud_blocks_ignored) {
            std::array<float, loud_blocks_ignored + 1> loudest{};
            std::partial_sort_copy(around.begin(), around.end(), loudest.begin(), loudest.end(), std::greater());
            usual[block] = loudest.back();
        }
    }
    return usual;
}

/// Second differences, in which a spike stands out best from a signal of limited bandwidth.
Floats bends_of(FloatView samples) {
    return filtered(samples, std::array{1.0F, -2.0F, 1.0F}, 2);
}

/// Tries spikes that start at samples[0] and die away at several rates, and subtracts the one that explains most of
/// the bends. It must explain enough, and leave the signal within its `usual` range.
void subtract_spike(std::span<float> samples, FloatView bends, Range usual) {
    constexpr std::size_t fitted_bends = 6;
    constexpr float least_share_explained = 0.85F;
    const float leeway = 0.15F * usual.swing();
    bends = bends.first(fitted_bends);
    float most_explained = least_share_explained * dot(bends, bends);
    Floats best(samples.begin(), samples.end());
    for (int step = 0; step < 19; ++step) {
        Floats spike(samples.size(), 1);
        for (std::size_t at = 1; at < spike.size(); ++at) {
            spike[at] = spike[at - 1] * 0.05F * static_cast<float>(step);
        }
        const Floats model = bends_of(FloatView(spike).first(fitted_bends));
        const float height = dot(model, bends) / dot(model, model);
        Floats rest(samples.size());
        std::transform(samples.begin(), samples.end(), spike.begin(), rest.begin(),
                       [height](float all, float part) { return all - height * part; });
        const Range range = range_of(rest);
        if (height * dot(model, bends) > most_explained && range.lowest > usual.lowest - leeway &&
            range.highest < usual.highest + leeway) {
            most_explained = height * dot(model, bends);
            best = std::move(rest);
        }
    }
    std::copy(best.begin(), best.end(), samples.begin());
}

/// The range of the samples on both sides of a stretch.
Range range_beside(FloatView samples, std::size_t first, std::size_t count) {
    const Range before = range_of(samples.subspan(first - count, count));
    const Range after = range_of(samples.subspan(first + count, count));
    return {std::min(before.lowest, after.lowest), std::max(before.highest, after.highest)};
}

} // namespace

void remove_spikes(Floats& samples, double rate) {
    constexpr double block_seconds = 0.0015;
    constexpr std::size_t longest_spike = 32;
    constexpr float spike_ratio = 2;
    const std::size_t block_samples = std::max(longest_spike, static_cast<std::size_t>(block_seconds * rate));
    const Floats bends = bends_of(samples);
    const Floats usual = outstanding_blocks(bends, block_samples, spike_ratio);
    for (std::size_t block = 0; block < usual.size(); ++block) {
        for (std::size_t at = block * block_samples; usual[block] > 0 && at < (block + 1) * block_samples; ++at) {
            // A spike bends the signal twice, the second time more.
            if (std::abs(bends[at + 1]) > spike_ratio * usual[block] && bends[at] * bends[at + 1] < 0 &&
                3 * std::abs(bends[at]) > std::abs(bends[at + 1])) {
                subtract_spike(std::span(samples).subspan(at, longest_spike), FloatView(bends).subspan(at),
                               range_beside(samples, at, longest_spike));
                at += 3;
            }
        }
    }
}

std::vector<std::size_t> blank_clicks(Floats& points, FloatView equalized, std::size_t longest_points) {
    constexpr std::size_t block_points = 32;
    // A lower click does less harm than blanking it would.
    constexpr float click_ratio = 4;
    constexpr float equalized_ratio = 1.7F;
    const Floats after = outstanding_blocks(equalized, block_points, equalized_ratio);
    if (range_of(after).highest == 0) {
        return {};
    }
    const Floats before = outstanding_blocks(points, block_points, click_ratio);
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
    for (int round = 0; round < most_rounds && !struck.empty(); ++round) {
        Floats clicks(points.size());
        for (const std::size_t at : struck) {
            clicks[at] = points[at];
        }
        remove_baseline(clicks, longest_points);
        std::transform(points.begin(), points.end(), clicks.begin(), points.begin(), std::minus());
    }
    return struck;
}

void remove_baseline(Floats& points, std::size_t longest_points) {
    const Floats baseline = smoothed(points, 3 * longest_points / 2);
    std::transform(points.begin(), points.end(), baseline.begin(), points.begin(), std::minus());
}

} // namespace vz::signal
