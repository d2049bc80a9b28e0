#include "signal/demodulator/demodulator.hpp"

#include "signal/demodulator/clicks.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace vz::signal {
namespace {

constexpr int window_points = 2816;
/// Within one window, the speed is followed this far from where it began.
constexpr double most_drift = 1 + 2 * timing_tolerance;

/// The share of what is known of the channel and its clicks that is kept from one window to the next.
constexpr float channel_memory = 0.5F;

double unit_at(const Grid& grid, double position) {
    const auto after = std::upper_bound(grid.begin() + 1, grid.end() - 1, position);
    return (after[0] - after[-1]) * points_per_unit;
}

} // namespace

Demodulator::Demodulator(const LineCode& code) : code_(&code), trellis_(code) {
    for (const Shape& shape : code.shapes) {
        longest_cycle_points_ =
            std::max<std::size_t>(longest_cycle_points_, std::lround(2 * std::ranges::max(shape) * points_per_unit));
    }
}

double Demodulator::reach(const Lock& lock) {
    return most_drift * window_points * lock.unit / points_per_unit;
}

Floats Demodulator::points_on(const Sound& sound, const Grid& grid) const {
    Floats points = resample(sound, grid);
    remove_baseline(points, longest_cycle_points_);
    return points;
}

/// Searches with the levels as they are known, and measures them again.
void Demodulator::search(Pass& pass, const MatchedFilter& filter, const Trellis::Task& task) const {
    std::vector<Step> path = trellis_.search(pass.levels.evidence(pass.output), filter, task);
    const bool same = std::ranges::equal(path, pass.path, [](const Step& a, const Step& b) {
        return a.value == b.value && std::abs(a.start - b.start) <= 1;
    });
    pass.path = std::move(path);
    if (same) {
        return;
    }
    pass.wave = trellis_.wave_of(pass.path, pass.points.size());
    pass.levels = Levels::measured(pass.output, filter.expected(pass.wave), pass.symbol_power, filter);
    pass.freedom = filter.freedom();
    pass.fits.clear();
    for (const Step& step : pass.path) {
        pass.fits.push_back(pass.levels.fit_between(step.start, step.end()));
    }
    pass.find_signal(task.on_boundary);
}

Pass Demodulator::run(const Sound& sound, Grid grid, const Channel& channel, Trellis::Task task,
                      bool has_clicks) const {
    const MatchedFilter filter(channel, trellis_.memory());
    Pass pass{.code = code_, .grid = std::move(grid)};
    pass.points = points_on(sound, pass.grid);
    pass.output = filter.apply(pass.points);
    pass.symbol_power = trellis_.power_range(filter);
    // Where the channel leaves little of one symbol, the other stands out from a run of it just as a click does.
    has_clicks = has_clicks && pass.symbol_power.lowest > weak_share * pass.symbol_power.highest;
    // The tallest clicks hide the others.
    for (int round = 0; has_clicks && round < most_rounds; ++round) {
        const std::vector<std::size_t> blanked = blank_clicks(pass.points, pass.output, longest_cycle_points_);
        if (blanked.empty()) {
            break;
        }
        pass.blanked.insert(pass.blanked.end(), blanked.begin(), blanked.end());
        pass.output = filter.apply(pass.points);
    }
    pass.levels = Levels::guessed(pass.output, pass.symbol_power, filter);
    task.start = lead_points;
    task.end = static_cast<int>(pass.points.size()) - tail_points;
    const bool with_margins = std::exchange(task.with_margins, false);
    search(pass, filter, task);
    if (with_margins && pass.score > 0) {
        task.with_margins = true;
        search(pass, filter, task);
    }
    pass.click_share = std::max(pass.find_clicks(), least_click_share);
    return pass;
}

void Demodulator::learn(const Pass& pass, Channel& channel, float memory) const {
    Floats points = pass.points;
    Floats wave = pass.wave;
    pass.levels.weigh(points, wave);
    const auto first = static_cast<std::size_t>(pass.path.front().start);
    const std::size_t count = pass.path.back().end() - first;
    channel.learn(FloatView(points).subspan(first, count), FloatView(wave).subspan(first, count), memory);
}

/// A grid on which the symbols just read have their nominal lengths. Where there were none, the speed stays.
Grid Demodulator::regrid(const Pass& pass, double unit) const {
    Floats samples(pass.path.size());
    Floats points(pass.path.size());
    for (std::size_t at = 0; at < pass.path.size(); ++at) {
        const Step& step = pass.path[at];
        const float weight = pass.present[at] ? 1 : model_error;
        points[at] = weight * (pass.present[at] ? step.nominal : static_cast<float>(step.length));
        samples[at] = weight * static_cast<float>(pass.grid[step.end()] - pass.grid[step.start]);
    }
    const auto reach = patch_points * pass.path.size() / pass.points.size() + 1;
    samples = smoothed(samples, reach);
    points = smoothed(points, reach);

    const double pace = unit / points_per_unit;
    Grid grid = pass.grid;
    double position = grid[lead_points];
    std::size_t point = lead_points + 1;
    for (std::size_t at = 0; at < pass.path.size(); ++at) {
        const double step = std::clamp<double>(samples[at] / points[at], pace / most_drift, pace * most_drift);
        const double until = at + 1 < pass.path.size() ? pass.grid[pass.path[at].end()] : HUGE_VAL;
        for (; point < grid.size() && position < until; ++point) {
            grid[point] = position += step;
        }
    }
    for (point = lead_points; point > 0; --point) {
        grid[point - 1] = grid[point] - (grid[lead_points + 1] - grid[lead_points]);
    }
    return grid;
}

Window Demodulator::read(const Sound& whole, Place place, Lock& lock) const {
    const double lead = most_drift * lead_points * lock.unit / points_per_unit;
    const double start = place.on_boundary ? place.earlier_boundary : place.position - run_in_units * lock.unit;
    const Sound sound = whole.between(start - lead, place.position + reach(lock));
    Floats without_spikes;
    Trellis::Task task{.on_boundary = place.on_boundary, .any_phase = place.in_leader, .with_margins = true};
    Pass pass = run(sound, even_grid(start, lock.unit, window_points), lock.channel, task, false);
    const bool has_clicks = pass.click_share > least_click_share;
    lock.click_share += (1 - channel_memory) * (pass.click_share - lock.click_share);
    pass.click_share = std::max(pass.click_share, lock.click_share);
    Window window = pass.window(place.position, sound.rate);

    const auto least_confidence = [&] {
        return window.symbols.empty() ? 0 : std::ranges::min(window.symbols, {}, &Symbol::confidence).confidence;
    };
    const auto is_beyond_doubt = [&] { return least_confidence() >= beyond_doubt && !has_clicks && window.unbroken; };
    // A steady tone says nothing of the other frequencies, and the channel of a sound tape changes slowly.
    const Channel earlier = lock.channel;
    const auto adapt = [&] {
        if (2 * window.symbols.size() > pass.path.size() && uses_every_symbol(*code_, window.symbols)) {
            lock.channel = earlier;
            learn(pass, lock.channel, channel_memory);
            lock.windows_unlearnt = 0;
        }
    };
    constexpr std::size_t most_windows_unlearnt = 4;
    if (!is_beyond_doubt() || ++lock.windows_unlearnt >= most_windows_unlearnt) {
        adapt();
    }
    Grid grid = regrid(pass, lock.unit);
    task.speed_known = true;
    for (int count = 1; count < most_rounds && pass.score > 0 && !is_beyond_doubt(); ++count) {
        if (count == 1) {
            without_spikes.assign(sound.samples.begin(), sound.samples.end());
            remove_spikes(without_spikes, sound.rate);
        }
        Pass next = run({without_spikes, sound.first, sound.rate}, grid, lock.channel, task, true);
        const float gain = next.score / pass.score - 1;
        constexpr float worthwhile_gain = 0.05F;
        if (gain > -2 * worthwhile_gain) {
            pass = std::move(next);
            pass.click_share = std::max(pass.click_share, lock.click_share);
            window = pass.window(place.position, sound.rate);
            grid = regrid(pass, lock.unit);
            adapt();
        }
        if (gain < worthwhile_gain) {
            break;
        }
    }
    if (lock.windows_unlearnt == 0) {
        lock.channel.centre(0.25F);
    }
    const double nominal = code_->unit_seconds * sound.rate;
    lock.unit = std::clamp(unit_at(grid, window.next.position), nominal / (code_->fastest * (1 + timing_tolerance)),
                           nominal / (code_->slowest / (1 + timing_tolerance)));
    return window;
}

} // namespace vz::signal
