#include "signal/filters.hpp"

#include "signal/simd.hpp"

#include <algorithm>
#include <array>

namespace vz::signal {
namespace {

/// Several sums at once keep the processor's pipeline full.
constexpr std::size_t ways = 4;
constexpr std::size_t unrolled_floats = ways * lane_count;

} // namespace

Range range_of(FloatView samples) {
    if (samples.empty()) {
        return {};
    }
    return vectorised([samples] {
        Range range{samples[0], samples[0]};
        Lanes low_a = Lanes{} + samples[0];
        Lanes low_b = low_a;
        Lanes high_a = low_a;
        Lanes high_b = low_a;
        std::size_t at = 0;
        for (; at + unrolled_floats <= samples.size(); at += unrolled_floats) {
            const Lanes a = eight_at(&samples[at]).lanes;
            const Lanes b = eight_at(&samples[at + lane_count]).lanes;
            const Lanes c = eight_at(&samples[at + 2 * lane_count]).lanes;
            const Lanes d = eight_at(&samples[at + 3 * lane_count]).lanes;
            const Lanes low_ab = a < b ? a : b;
            const Lanes low_cd = c < d ? c : d;
            const Lanes high_ab = a > b ? a : b;
            const Lanes high_cd = c > d ? c : d;
            low_a = low_a < low_ab ? low_a : low_ab;
            low_b = low_b < low_cd ? low_b : low_cd;
            high_a = high_a > high_ab ? high_a : high_ab;
            high_b = high_b > high_cd ? high_b : high_cd;
        }
        for (std::size_t lane = 0; lane < lane_count; ++lane) {
            range = {std::min<float>({range.lowest, low_a[lane], low_b[lane]}),
                     std::max<float>({range.highest, high_a[lane], high_b[lane]})};
        }
        for (const float sample : samples.subspan(at)) {
            range = {std::min(range.lowest, sample), std::max(range.highest, sample)};
        }
        return range;
    });
}

float dot(FloatView first, FloatView second) {
    return vectorised([first, second] {
        const std::size_t count = std::min(first.size(), second.size());
        Lanes even{};
        Lanes odd{};
        std::size_t at = 0;
        for (; at + 2 * lane_count <= count; at += 2 * lane_count) {
            even += eight_at(&first[at]).lanes * eight_at(&second[at]).lanes;
            odd += eight_at(&first[at + lane_count]).lanes * eight_at(&second[at + lane_count]).lanes;
        }
        float total = 0;
        for (std::size_t lane = 0; lane < lane_count; ++lane) {
            total += even[lane] + odd[lane];
        }
        for (; at < count; ++at) {
            total += first[at] * second[at];
        }
        return total;
    });
}

Floats filtered(FloatView samples, FloatView taps, std::size_t history) {
    Floats padded(samples.size() + taps.size() + unrolled_floats);
    std::copy(samples.begin(), samples.end(), padded.begin() + history);
    Floats result(samples.size() + unrolled_floats);
    vectorised([&] {
        for (std::size_t at = 0; at < samples.size(); at += unrolled_floats) {
            Lanes a{};
            Lanes b{};
            Lanes c{};
            Lanes d{};
            const float* input = &padded[at];
            for (const float tap : taps) {
                a += tap * eight_at(input).lanes;
                b += tap * eight_at(input + lane_count).lanes;
                c += tap * eight_at(input + 2 * lane_count).lanes;
                d += tap * eight_at(input + 3 * lane_count).lanes;
                ++input;
            }
            eight_at(&result[at]).lanes = a;
            eight_at(&result[at + lane_count]).lanes = b;
            eight_at(&result[at + 2 * lane_count]).lanes = c;
            eight_at(&result[at + 3 * lane_count]).lanes = d;
        }
    });
    result.resize(samples.size());
    return result;
}

Floats smoothed(FloatView samples, std::size_t reach) {
    Floats taps(2 * reach - 1);
    for (std::size_t at = 0; at < reach; ++at) {
        taps[at] = taps[taps.size() - 1 - at] = static_cast<float>(at + 1) / static_cast<float>(reach * reach);
    }
    return filtered(samples, taps, reach - 1);
}

Floats running_sum(FloatView samples) {
    Floats sums(samples.size() + 1);
    float total = 0;
    for (std::size_t at = 0; at < samples.size(); ++at) {
        total += samples[at];
        sums[at + 1] = total;
    }
    return sums;
}

} // namespace vz::signal
