// Every set of bit errors has a probability, from the confidences, and moves the sum by a known amount. Among the sets
// that would make the sum match, the likeliest is accepted only if it outweighs all the others together.
#include "signal/checksum.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

namespace vz::signal {
namespace {

constexpr double acceptable_risk = 2e-4;
/// Beside bits that are mere guesses, others may be out of step and yet sound clear. So a sum that is used up
/// on filling a whole byte proves nothing.
constexpr double mishap_beside_a_break = 1e-3;
constexpr std::size_t most_flips_of_a_kind = 4;
/// With more errors expected than this, some would surely have cancelled.
constexpr double hopeless_doubt = 8;

struct Suspect {
    double odds = 0; ///< That the bit is wrong.
    std::size_t byte = 0;
    int bit = 0;
};

/// The bits whose flip changes the sum's error by the same amount, likeliest first.
struct Kind {
    unsigned change = 0;
    std::vector<Suspect> suspects;
    std::vector<double> any;  ///< The odds that exactly n of them are wrong.
    std::vector<double> best; ///< The odds that the n likeliest are.
};

void count_odds(Kind& kind) {
    const std::size_t most = std::min(most_flips_of_a_kind, kind.suspects.size());
    std::partial_sort(kind.suspects.begin(), kind.suspects.begin() + most, kind.suspects.end(),
                      [](const Suspect& a, const Suspect& b) { return a.odds > b.odds; });
    kind.any.assign(most + 1, 0);
    kind.any[0] = 1;
    for (const Suspect& suspect : kind.suspects) {
        for (std::size_t count = most; count > 0; --count) {
            kind.any[count] += kind.any[count - 1] * suspect.odds;
        }
    }
    kind.best.assign(1, 1);
    for (std::size_t count = 0; count < most; ++count) {
        kind.best.push_back(kind.best.back() * kind.suspects[count].odds);
    }
}

std::vector<Kind> kinds_of(SoftView bytes, std::size_t summed, unsigned mask) {
    std::map<unsigned, Kind> by_change;
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        for (int bit = 0; bit < 8; ++bit) {
            if (bytes[index].confidence[bit] < full_confidence) {
                const bool is_sum = index >= summed;
                const unsigned weight = 1U << (bit + (is_sum ? 8 * (index - summed) : 0));
                const bool set = (bytes[index].value >> bit & 1) != 0;
                const unsigned change = (set == is_sum ? weight : 0 - weight) & mask;
                by_change[change].suspects.push_back({std::exp(-bytes[index].confidence[bit]), index, bit});
            }
        }
    }
    std::vector<Kind> kinds;
    for (auto& [change, kind] : by_change) {
        kind.change = change;
        count_odds(kind);
        kinds.push_back(std::move(kind));
    }
    return kinds;
}

/// All the sets of errors that change the sum by one amount.
struct Explanation {
    double any = 0;
    double best = 0;
    std::array<std::uint8_t, 32> flips{}; ///< How many of each kind the best one flips.
};

struct Weighing {
    Explanation wanted;
    double neglected = 0; ///< The odds of all sets that were too unlikely to follow.
    double total = 1;     ///< The odds of all sets, whatever they do to the sum.
};

Weighing weigh(const std::vector<Kind>& kinds, unsigned wanted_change, unsigned mask) {
    constexpr double negligible_odds = 1e-14;
    Weighing weighing;
    std::map<unsigned, Explanation> by_change{{0, {1, 1, {}}}};
    for (std::size_t index = 0; index < kinds.size(); ++index) {
        const Kind& kind = kinds[index];
        double kind_total = 0;
        for (const double odds : kind.any) {
            kind_total += odds;
        }
        weighing.total *= kind_total;
        weighing.neglected *= kind_total;
        std::map<unsigned, Explanation> next;
        for (const auto& [change, so_far] : by_change) {
            for (std::size_t count = 0; count < kind.any.size(); ++count) {
                const double any = so_far.any * kind.any[count];
                if (any < negligible_odds) {
                    weighing.neglected += any;
                    continue;
                }
                Explanation& target = next[(change + count * kind.change) & mask];
                target.any += any;
                if (so_far.best * kind.best[count] > target.best) {
                    target.best = so_far.best * kind.best[count];
                    target.flips = so_far.flips;
                    target.flips.at(index) = static_cast<std::uint8_t>(count);
                }
            }
        }
        by_change = std::move(next);
    }
    weighing.wanted = by_change[wanted_change];
    return weighing;
}

/// That a fault which the confidences do not show moves the sum by just this much.
double chance_of(unsigned change, unsigned mask) {
    // The commonest is one wrong bit, which has only 16 ways to go.
    if (std::has_single_bit(change) || std::has_single_bit((0 - change) & mask)) {
        return 1.0 / 16;
    }
    // A few wrong bytes move even a 16-bit sum by no more than some hundreds.
    return 1.0 / std::min(mask + 1, 1024U);
}

void make_firm(std::span<SoftByte> bytes) {
    for (SoftByte& byte : bytes) {
        byte.repaired |= byte.missing();
        byte.make_firm();
    }
}

} // namespace

Proof settle(std::span<SoftByte> bytes, std::size_t sum_bytes, double mishap) {
    const std::size_t summed = bytes.size() - sum_bytes;
    const unsigned mask = (1U << (8 * sum_bytes)) - 1;
    unsigned wanted_change = 0;
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        wanted_change += index < summed ? 0U - bytes[index].value : bytes[index].value << (8 * (index - summed));
    }
    wanted_change &= mask;
    const Proof failure = wanted_change == 0 ? Proof::ambiguous : Proof::mismatch;
    if (doubt_of(bytes) > hopeless_doubt) {
        return failure;
    }

    const std::vector<Kind> kinds = kinds_of(bytes, summed, mask);
    const Weighing weighing = weigh(kinds, wanted_change, mask);

    constexpr double odds_of_three_guesses = 8;
    const bool has_break = weighing.total > odds_of_three_guesses;

    const double unexplained =
        std::max(mishap, has_break ? mishap_beside_a_break : 0) * chance_of(wanted_change, mask) * weighing.total +
        weighing.neglected;
    const Explanation& found = weighing.wanted;
    if (found.any - found.best + unexplained > acceptable_risk * found.best) {
        return found.any > unexplained ? Proof::ambiguous : failure;
    }
    for (std::size_t index = 0; index < kinds.size(); ++index) {
        for (std::size_t count = 0; count < found.flips[index]; ++count) {
            const Suspect& suspect = kinds[index].suspects[count];
            bytes[suspect.byte].value ^= 1U << suspect.bit;
            bytes[suspect.byte].repaired = true;
        }
    }
    make_firm(bytes);
    return Proof::sound;
}

} // namespace vz::signal
