#include "signal/receiver/slicer.hpp"

#include "signal/crossings.hpp"
#include "signal/model.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace vz::signal {
namespace {

constexpr float hysteresis_share = 0.1F; ///< Of the swing, to each side of the centre.
constexpr float clearing_share = 0.17F;
constexpr double settling_units = 4;
constexpr double shortest_share = 1 - 2 * timing_tolerance;
constexpr double longest_share = 1 + 2 * timing_tolerance;
/// Machines draw out a symbol's last level while they fetch the next byte.
constexpr double last_level_extra_units = 0.7;
/// A window that goes wrong is kept up to this far before the place, if it is long enough to show a clean signal.
constexpr double doubtful_units = 60;
constexpr double fewest_units_kept = 400;
constexpr std::size_t most_levels = 6;

Range thresholds(Range range, float share) {
    return {range.centre() - share * range.swing(), range.centre() + share * range.swing()};
}

/// A stretch with no edges is a pause only if it is flat, or mere hiss. Otherwise it may be a dropout that holds data.
float pause_swing(const Lock& lock, float signal_swing) {
    const float hiss = (1 + level_tolerance) * lock.hiss_swing;
    // What could not be read may have been louder than hiss: speech or music.
    return std::max(hiss < 0.15F * signal_swing ? hiss : 0, 0.02F * signal_swing);
}

/// None, unless every level goes well past the threshold: where some barely do, another may have fallen short.
Crossings crossings_of(FloatView samples, Range range) {
    constexpr std::size_t cut_by_the_ends = 2;
    Crossings crossings = find_crossings(samples, thresholds(range, hysteresis_share));
    const bool clear =
        count_crossings(samples, thresholds(range, clearing_share)) + cut_by_the_ends >= crossings.at.size();
    return clear ? std::move(crossings) : Crossings{};
}

/// The lengths in samples that each level of a symbol may have.
struct Gauge {
    std::size_t levels = 0;
    std::array<std::uint32_t, most_levels> shortest{};
    std::array<std::uint32_t, most_levels> leeway{};
    double units = 0;

    Gauge(const Shape& shape, double unit, double extra_units) : levels(shape.size()), units(units_of(shape)) {
        for (std::size_t level = 0; level < levels; ++level) {
            const double longest = shape[level] * longest_share + (level + 1 == levels ? extra_units : 0);
            // A level of one unit has no shorter rival, so only a glitch need be kept out.
            const double least = shape[level] > 1 ? shape[level] * shortest_share + timing_tolerance : 0.55;
            shortest[level] = static_cast<std::uint32_t>(std::ceil(least * unit));
            leeway[level] = std::max(static_cast<std::uint32_t>(longest * unit), shortest[level]) - shortest[level];
        }
    }

    bool admits(const std::uint32_t* edge, std::size_t level) const {
        return edge[level + 1] - edge[level] - shortest[level] <= leeway[level];
    }

    bool admits_all_but_last(const std::uint32_t* edge) const {
        for (std::size_t level = 0; level + 1 < levels; ++level) {
            if (!admits(edge, level)) {
                return false;
            }
        }
        return true;
    }
};

/// Walks the edges of one stretch, a symbol at a time.
class Walk {
public:
    Walk(const Sound& sound, const LineCode& code, double unit, float flat_swing)
        : sound_(sound), unit_(unit), flat_swing_(flat_swing) {
        gauges_.reserve(code.shapes.size());
        // Where a single level is a symbol, a level that seems drawn out may be that symbol.
        const bool strict = std::ranges::any_of(code.shapes, [](const Shape& shape) { return shape.size() == 1; });
        for (const Shape& shape : code.shapes) {
            gauges_.emplace_back(shape, unit, strict ? 0 : last_level_extra_units);
        }
    }

    /// Takes whole symbols until one does not fit or the edges run short, and returns the edges that remain.
    std::span<const std::uint32_t> take_plain(std::span<const std::uint32_t> edges) {
        const std::uint32_t* edge = edges.data();
        const std::uint32_t* const end = edge + edges.size();
        const double sample_seconds = 1 / sound_.rate;
        const std::size_t before = symbols.size();
        symbols.resize(before + edges.size() / std::min(gauges_[0].levels, gauges_[1].levels));
        Symbol* out = symbols.data() + before;
        double units = 0;
        for (std::size_t value = 0; value < gauges_.size();) {
            const Gauge& gauge = gauges_[value];
            if (end - edge > static_cast<std::ptrdiff_t>(gauge.levels) && gauge.admits_all_but_last(edge) &&
                gauge.admits(edge, gauge.levels - 1)) {
                *out++ = {static_cast<double>(sound_.first + *edge) * sample_seconds,
                          static_cast<float>((edge[gauge.levels] - *edge) * sample_seconds), full_confidence,
                          static_cast<std::uint8_t>(value)};
                units += gauge.units;
                edge += gauge.levels;
                value = 0;
            } else {
                ++value;
            }
        }
        symbols.resize(out - symbols.data());
        measured_units_ += units;
        measured_samples_ += edges.empty() ? 0 : *edge - edges.front();
        return {edge, end};
    }

    /// Takes a symbol whose last level runs on into a flat pause, and returns how many edges it has, or 0.
    std::size_t take_before_pause(std::span<const std::uint32_t> edges) {
        for (std::size_t value = 0; value < gauges_.size(); ++value) {
            const Gauge& gauge = gauges_[value];
            if (gauge.levels == 1 || edges.size() < gauge.levels || !gauge.admits_all_but_last(edges.data())) {
                continue;
            }
            const double due = edges[0] + gauge.units * unit_;
            const double next = edges.size() > gauge.levels ? edges[gauge.levels] : sound_.samples.size();
            if (next - due > 2 * settling_units * unit_ && is_flat(due, next)) {
                symbols.push_back({static_cast<double>(sound_.first + edges[0]) / sound_.rate,
                                   static_cast<float>(gauge.units * unit_ / sound_.rate), full_confidence,
                                   static_cast<std::uint8_t>(value)});
                return gauge.levels;
            }
        }
        return 0;
    }

    /// Between two indices, but for the ringing at each end.
    bool is_flat(double from, double to) const {
        const double settling = std::min(settling_units * unit_, 0.45 * (to - from));
        const auto first = static_cast<double>(sound_.first);
        return range_of(sound_.between(first + from + settling, first + to - settling).samples).swing() <= flat_swing_;
    }

    double measured_unit() const {
        constexpr double fewest_units = 100;
        return measured_units_ < fewest_units ? unit_ : measured_samples_ / measured_units_;
    }

    std::vector<Symbol> symbols;

private:
    Sound sound_;
    double unit_;
    float flat_swing_;
    std::vector<Gauge> gauges_;
    double measured_units_ = 0;
    double measured_samples_ = 0;
};

Window window_of(std::vector<Symbol> symbols, double rate, Place from, Place next) {
    const bool heard = !symbols.empty();
    const bool varied =
        std::any_of(symbols.begin(), symbols.end(), [&](const Symbol& one) { return one.value != symbols[0].value; });
    const double end =
        heard && !next.on_boundary ? std::min(symbols.back().end_seconds() * rate, next.position) : next.position;
    return {std::move(symbols), {{from.position, end, heard ? clean_fit : 0, varied}, {end, next.position}}, next};
}

} // namespace

std::optional<Window> slice(const Sound& sound, Place place, double until, Lock& lock) {
    const double tolerance = lock.unit / 2 + 1;
    const Sound part = sound.between(place.position - tolerance, until);
    const Range range = range_of(part.samples);
    const Place after_pause{part.end() - 2 * settling_units * lock.unit, false};
    if (range.swing() <= pause_swing(lock, lock.swing)) {
        return window_of({}, sound.rate, place, after_pause);
    }
    const Crossings found = crossings_of(part.samples, range);
    Walk walk(part, *lock.code, lock.unit, pause_swing(lock, range.swing()));
    std::span<const std::uint32_t> edges = found.at;
    if (edges.empty() || (!lock.code->either_polarity && found.first_rises == lock.inverted)) {
        return std::nullopt;
    }
    const bool on_time = place.on_boundary && edges[0] <= 2 * tolerance;
    if (!on_time && (edges[0] < 2 * settling_units * lock.unit || !walk.is_flat(0, edges[0]))) {
        return std::nullopt;
    }
    bool unbroken = on_time;
    for (std::size_t taken = 1; taken > 0; edges = edges.subspan(taken)) {
        edges = walk.take_plain(edges);
        taken = walk.take_before_pause(edges);
        unbroken = unbroken && taken == 0;
    }
    const double unfinished_units = longest_share * longest_units(*lock.code) + 2 * settling_units;
    Place next = edges.empty() ? after_pause : Place{static_cast<double>(part.first + edges[0]), true};
    // Unless what remains is a symbol that the window cuts short, something is amiss there, or a little before.
    if (!edges.empty() && part.end() - next.position > unfinished_units * lock.unit) {
        const auto doubtful = std::ranges::lower_bound(
            walk.symbols, (next.position - doubtful_units * lock.unit) / sound.rate, {}, &Symbol::seconds);
        if (!unbroken || doubtful == walk.symbols.end() ||
            doubtful->seconds * sound.rate < place.position + fewest_units_kept * lock.unit) {
            return std::nullopt;
        }
        next.position = doubtful->seconds * sound.rate;
        walk.symbols.erase(doubtful, walk.symbols.end());
    }
    // A brief hole holds the level before it, and so can make one long symbol of several short ones.
    unbroken = unbroken && next.on_boundary;
    const auto read_until = static_cast<std::size_t>(next.position + unfinished_units * lock.unit) - part.first;
    if (unbroken && found.dwells_between(static_cast<std::size_t>(0.7 * lock.unit) + 2, read_until)) {
        return std::nullopt;
    }
    lock.unit = walk.measured_unit();
    lock.swing = range.swing();
    Window window = window_of(std::move(walk.symbols), sound.rate, place, next);
    window.unbroken = unbroken;
    return window;
}

std::optional<Window> slice_equalized(const Sound& sound, Place place, double until, FloatView equalizer, Lock& lock) {
    const std::size_t reach = equalizer.size() / 2;
    const Sound part = sound.between(place.position - lock.unit - static_cast<double>(reach), until);
    const Floats samples = filtered(part.samples, equalizer, reach);
    Lock upright{.code = lock.code, .unit = lock.unit};
    std::optional<Window> window =
        slice({samples, part.first, part.rate}, place, until - static_cast<double>(reach), upright);
    if (!window || !window->unbroken) {
        return std::nullopt;
    }
    lock.unit = upright.unit;
    return window;
}

} // namespace vz::signal
