#include "machines/vz/alignment.hpp"

#include <algorithm>

namespace vz::machines::vz {
namespace {

/// Where the run's bits agree with the reference beyond chance, within `reach` bits of where it is now.
std::optional<std::int64_t> place_by_content(const Run& run, signal::SoftView reference, std::int64_t reach) {
    constexpr int convincing_matches = 48;
    constexpr int mismatch_cost = 12;
    constexpr int hopeless = -3 * mismatch_cost;
    constexpr signal::Confidence useful_confidence = 4;
    int best = 0;
    int second = 0;
    std::int64_t best_place = 0;
    const std::int64_t length = std::ssize(run.bits);
    const std::int64_t end = 8 * std::ssize(reference);
    for (std::int64_t place = std::max(run.place - reach, -length); place < std::min(run.place + reach, end); ++place) {
        int score = 0;
        int peak = 0;
        // Beyond this much agreement, more would only tell apart places within one repeating pattern.
        constexpr int ample_matches = 4096;
        for (std::int64_t index = std::max<std::int64_t>(0, -place);
             index < std::min(length, end - place) && score - peak > hopeless && score < ample_matches; ++index) {
            const signal::SoftByte& byte = reference[(place + index) / 8];
            const auto bit = static_cast<std::size_t>(7 - (place + index) % 8);
            if (std::min(byte.confidence[bit], run.bits[index].confidence) >= useful_confidence) {
                score += (byte.value >> bit & 1) == run.bits[index].value ? 1 : -mismatch_cost;
                peak = std::max(peak, score);
            }
        }
        score = score - peak > hopeless ? score : 0;
        second = std::max(second, std::min(score, best));
        if (score > best) {
            best = score;
            best_place = place;
        }
        if (second >= ample_matches) {
            break;
        }
    }
    return best - second >= convincing_matches ? std::optional(best_place) : std::nullopt;
}

/// Moves each doubtful run that the reference confirms. The runs after it move with it, until they are confirmed too.
bool align(std::vector<Run>& runs, signal::SoftView reference, bool& located) {
    constexpr std::int64_t usual_reach_bits = 2048;
    bool moved = false;
    for (std::size_t index = 0; index < runs.size(); ++index) {
        if (runs[index].sure && located) {
            continue;
        }
        const std::int64_t reach = located ? usual_reach_bits : 8 * std::ssize(reference) + runs[index].place;
        if (const std::optional<std::int64_t> place = place_by_content(runs[index], reference, reach)) {
            const std::int64_t shift = *place - runs[index].place;
            for (std::size_t other = located ? index : 0; other < runs.size() && !(located && runs[other].sure);
                 ++other) {
                runs[other].place += shift;
                runs[other].sure = false;
            }
            runs[index].sure = located = moved = true;
        }
    }
    return moved;
}

} // namespace

std::vector<signal::SoftBytes> aligned_bodies(std::span<const Hearing* const> copies) {
    struct Moving {
        std::vector<Run> runs;
        bool located = true;
    };
    std::vector<Moving> moving;
    std::vector<signal::SoftBytes> bodies;
    for (const Hearing* copy : copies) {
        const bool located = copy->located || bodies.empty();
        moving.push_back({copies.size() > 1 ? copy->runs : std::vector<Run>(), located});
        bodies.push_back(located ? copy->body : signal::SoftBytes());
    }
    // Each run that finds its place may give another something to hold on to.
    for (bool moved = copies.size() > 1; moved;) {
        moved = false;
        for (std::size_t index = 0; index < moving.size(); ++index) {
            std::vector<signal::SoftView> others(bodies.begin(), bodies.end());
            others.erase(others.begin() + static_cast<std::ptrdiff_t>(index));
            if (!moving[index].runs.empty() &&
                align(moving[index].runs, signal::combine(others), moving[index].located)) {
                bodies[index] = bytes_from(moving[index].runs);
                moved = true;
            }
        }
    }
    return bodies;
}

} // namespace vz::machines::vz
