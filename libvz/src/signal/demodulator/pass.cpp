#include "signal/demodulator/pass.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace vz::signal {
namespace {

/// The end of a path is unsure until what follows is known, so it is read again with the next window.
constexpr int unsure_points = 256;

/// The best path through noise leaves about this share of it unexplained, even after what its choices cost.
constexpr float noise_residue = 0.8F;
constexpr float most_step_cost = 2.0F;

// The noise is hiss, whose level is known only so well, or now and then a click of any size. Both have Student's
// distribution, with these degrees of freedom.
constexpr float noise_freedom = 80.0F;
constexpr float click_freedom = 3.0F;
constexpr float click_power = 4.0F;
/// A symbol was struck if it misses by far more than the usual noise, and by this share of its own power.
constexpr float click_least = 0.7F;

} // namespace

Grid even_grid(double start, double unit, int points) {
    Grid grid(points + 1);
    for (int index = 0; index <= points; ++index) {
        grid[index] = start + (index - lead_points) * unit / points_per_unit;
    }
    return grid;
}

float Pass::counted_cost(std::size_t at) const {
    // A signal may well end on an odd cycle, as the MSX's does, so that is charged to the step after it.
    const float carried = at > 0 && runs_over(path[at - 1]) ? path[at - 1].cost - most_step_cost : 0;
    return std::min(path[at].cost, most_step_cost) + carried;
}

bool Pass::runs_over(const Step& step) const {
    return step.value != Step::no_symbol && step.nominal > units_of(code->shapes[step.value]) * points_per_unit + 1;
}

void Pass::find_signal(bool after_signal) {
    Floats odds(path.size());
    Floats lead(path.size()); // of the best split that ends in signal over the best that does not
    float so_far = after_signal ? break_cost : 0;
    for (std::size_t at = 0; at < path.size(); ++at) {
        const float ratio = std::min(noise_residue * fits[at].power / fits[at].residue, 1 / (1 - clean_fit));
        odds[at] = freedom * static_cast<float>(path[at].length) / 2 * log_of(ratio) - counted_cost(at);
        lead[at] = so_far = std::clamp(so_far, -break_cost, break_cost) + odds[at];
    }
    present.assign(path.size(), false);
    score = 0;
    bool signal = so_far > 0;
    for (std::size_t at = path.size(); at-- > 0;) {
        signal = std::abs(lead[at]) > break_cost ? lead[at] > 0 : signal;
        present[at] = signal && path[at].value != Step::no_symbol;
        score += signal ? odds[at] : 0;
    }
}

float Pass::find_clicks() {
    struck.assign(path.size(), false);
    for (const std::size_t point : blanked) {
        for (const int near : {-points_per_unit / 2, points_per_unit / 2}) {
            const auto step = std::ranges::upper_bound(path, static_cast<int>(point) + near, {}, &Step::start);
            struck[std::max<std::ptrdiff_t>(step - path.begin(), 1) - 1] = true;
        }
    }
    std::size_t count = 0;
    for (std::size_t at = 0; at < path.size(); ++at) {
        const float values = freedom * static_cast<float>(path[at].length);
        const bool inside = at > 1 && at + 2 < path.size() && present[at - 2] && present[at + 2];
        struck[at] = struck[at] || (values * fits[at].residue / fits[at].usual_noise > 2 * (break_cost + values) &&
                                    fits[at].residue > click_least * fits[at].power);
        count += inside && struck[at] ? 1 : 0;
    }
    return static_cast<float>(count) / static_cast<float>(path.size());
}

Confidence Pass::confidence_of(std::size_t at) const {
    const float values = freedom * static_cast<float>(path[at].length);
    const float misfit = values * fits[at].residue / fits[at].noise;
    const float click_odds = struck[at] ? 1 : click_share;
    const auto likelihood = [&](float distance) {
        const float as_hiss = -(noise_freedom + values) / 2 * log_of(1.0 + distance / noise_freedom);
        const float as_click = log_of(click_odds) - values / 2 * log_of(click_power) -
                               (click_freedom + values) / 2 * log_of(1.0 + distance / (click_freedom * click_power));
        return struck[at] ? as_click : std::max(as_hiss, as_click);
    };
    return std::clamp(likelihood(misfit) - likelihood(misfit + 2 * path[at].margin), 0.01F, full_confidence);
}

std::size_t Pass::settled() const {
    return std::ranges::partition_point(
               path, [this](const Step& step) { return step.end() <= std::ssize(points) - unsure_points; }) -
           path.begin();
}

std::vector<Symbol> Pass::symbols(std::size_t first, std::size_t end, double rate) const {
    std::vector<Symbol> found;
    found.reserve(end - first);
    for (std::size_t at = first; at < end; ++at) {
        if (const Step& step = path[at]; present[at]) {
            const double own_share = units_of(code->shapes[step.value]) * points_per_unit / step.nominal;
            found.push_back({grid[step.start] / rate,
                             static_cast<float>(own_share * (grid[step.end()] - grid[step.start]) / rate),
                             confidence_of(at), static_cast<std::uint8_t>(step.value), step.starts_low});
        }
    }
    return found;
}

Patch Pass::patch_of(std::size_t first, std::size_t end) const {
    Patch patch{grid[path[first].start], grid[path[end - 1].end()]};
    for (std::size_t at = first; at < end; ++at) {
        patch.fit += present[at] && !runs_over(path[at])
                         ? static_cast<float>(path[at].length) * (1 - fits[at].residue / fits[at].power)
                         : 0;
        patch.varied |= present[at] && path[at].value != path[first].value;
    }
    patch.fit = std::clamp(patch.fit / static_cast<float>(path[end - 1].end() - path[first].start), 0.0F, clean_fit);
    return patch;
}

Window Pass::window(double from, double rate) const {
    const std::size_t steps = settled();
    const std::size_t fresh = std::ranges::partition_point(
                                  path, [&](const Step& step) { return grid[step.start + step.length / 2] < from; }) -
                              path.begin();
    Window window{.symbols = symbols(fresh, steps, rate)};
    window.unbroken = window.symbols.size() == steps - fresh;
    for (std::size_t first = fresh, end = fresh + 1; end <= steps; ++end) {
        if (path[end].start - path[first].start >= patch_points || end == steps) {
            window.patches.push_back(patch_of(std::exchange(first, end), end));
        }
    }
    window.next = {grid[path[steps].start], present[steps - 1] || present[steps - 2] || present[steps - 3]};
    return window;
}

} // namespace vz::signal
