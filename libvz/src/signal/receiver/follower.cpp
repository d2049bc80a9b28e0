#include "signal/receiver/follower.hpp"

#include "signal/receiver/slicer.hpp"

#include <algorithm>
#include <utility>

namespace vz::signal {

Follower::Follower(const Demodulator& demodulator, const Lock& lock, double position, double found_at)
    : demodulator_(&demodulator), found_(lock), found_at_(found_at), lock_(lock), place_{position, false},
      usual_fit_(lock.fit) {}

bool Follower::read_past(const Sound& sound, double position) {
    while (place_.position < position) {
        // The slicer takes a longer stride, since what it does once for each window is a good part of its work.
        const double until = place_.position + 2 * Demodulator::reach(lock_);
        if (until > sound.end()) {
            return false;
        }
        // The slicer teaches a lock nothing, and the end of a signal is too short to learn the channel from.
        const bool must_learn = !lock_.on_data && has_data_before(place_.position, sound.rate);
        const std::optional<Window> sliced = must_learn ? std::nullopt : slice_any(sound, until);
        if (sliced) {
            keep(*sliced, sound.rate);
            continue;
        }
        Window window;
        const std::size_t good = read_in_full(sound, lock_, window);
        // In going back, the lock may have followed another signal before it came to its own.
        if (Window other;
            place_.position < found_at_ && lock_.unit != found_.unit && 2 * good <= window.patches.size()) {
            lock_ = found_;
            if (read_in_full(sound, lock_, other) >= good) {
                window = std::move(other);
            }
        }
        if (window.symbols.empty()) {
            lock_.hiss_swing = range_of(sound.between(place_.position, window.next.position).samples).swing();
        }
        keep(window, sound.rate);
        is_steady_ = window.unbroken && std::ranges::all_of(window.symbols, [](const Symbol& symbol) {
                         return symbol.confidence > beyond_doubt;
                     });
        lock_.on_data |= must_learn && is_steady_;
    }
    return true;
}

std::optional<Window> Follower::slice_any(const Sound& sound, double until) {
    std::optional<Window> window = equalizer_.empty() ? slice(sound, place_, until, lock_) : std::nullopt;
    if (!window && is_steady_) {
        if (equalizer_.empty()) {
            equalizer_ = lock_.channel.equalizer(lock_.unit);
        }
        window = slice_equalized(sound, place_, until, equalizer_, lock_);
        if (!window) {
            equalizer_.clear();
        }
    }
    return window;
}

std::size_t Follower::read_in_full(const Sound& sound, Lock& lock, Window& window) const {
    Lock adapted = lock;
    window = demodulator_->read(sound, place_, adapted);
    const auto good = static_cast<std::size_t>(
        std::ranges::count_if(window.patches, [this](const Patch& patch) { return is_usual(patch.fit); }));
    // Another signal, or none, must not lead the lock astray.
    if (2 * good > window.patches.size()) {
        lock = adapted;
    }
    return good;
}

void Follower::keep(const Window& window, double rate) {
    // A wrong lock must not get used to its misfit before a search has found the right one.
    constexpr float rising = 0.02F;
    constexpr float falling = 0.004F;
    symbols_.insert(symbols_.end(), window.symbols.begin(), window.symbols.end());
    for (const Patch& patch : window.patches) {
        patches_.push_back(patch);
        usual_fit_ += patch.varied ? (patch.fit > usual_fit_ ? rising : falling) * (patch.fit - usual_fit_) : 0;
    }
    place_ = window.next;
    place_.in_leader = lock_.code->idles_on_ones && std::ranges::none_of(window.patches, &Patch::varied) &&
                       !window.symbols.empty() && window.symbols.front().value == 1 && window.symbols.back().value == 1;
    const auto earlier = std::ranges::partition_point(window.symbols, [&](const Symbol& symbol) {
        return symbol.seconds * rate < place_.position - run_in_units * lock_.unit;
    });
    place_.earlier_boundary = earlier == window.symbols.end() ? place_.position : earlier->seconds * rate;
}

void Follower::cut(double position, double rate) {
    std::erase_if(symbols_,
                  [&](const Symbol& symbol) { return (symbol.seconds + symbol.duration / 2) * rate > position; });
    std::erase_if(patches_, [&](const Patch& patch) { return patch.start >= position; });
    if (!patches_.empty()) {
        patches_.back().end = std::min(patches_.back().end, position);
    }
    place_ = {std::min(place_.position, position), false};
}

Follower::Summary Follower::summary(double from, double to) const {
    Summary summary;
    for (auto patch = patches_.rbegin(); patch != patches_.rend() && patch->end > from; ++patch) {
        if (patch->start < to && patch->start < patch->end) {
            summary = {std::min(summary.least_fit, patch->fit), summary.has_signal || patch->fit > 0,
                       summary.varied || patch->varied};
        }
    }
    return summary;
}

Follower::Merit Follower::merit_between(double from, double to) const {
    const float handicap = handicap_of(*lock_.code);
    Merit merit;
    auto patch = std::ranges::partition_point(patches_, [from](const Patch& one) { return one.end <= from; });
    for (; patch != patches_.end() && patch->start < to; ++patch) {
        merit.fit += std::max(patch->fit - handicap, 0.0F) * (std::min(to, patch->end) - std::max(from, patch->start)) /
                     (to - from);
        merit.varied |= patch->varied;
    }
    return merit;
}

bool Follower::has_data_before(double position, double rate) const {
    constexpr double span_units = 512;
    const auto index = [&](double at) {
        return std::ranges::lower_bound(symbols_, at / rate, {}, &Symbol::seconds) - symbols_.begin();
    };
    return is_irregular(symbols().first(index(position)).subspan(index(position - span_units * lock_.unit)));
}

void Follower::drop(std::size_t symbols, double patches_before) {
    symbols_.erase(symbols_.begin(), symbols_.begin() + static_cast<std::ptrdiff_t>(symbols));
    while (!patches_.empty() && patches_.front().end < patches_before) {
        patches_.pop_front();
    }
}

} // namespace vz::signal
