#include "signal/receiver.hpp"

#include <limits>
#include <utility>

namespace vz::signal {
namespace {

/// A new lock reads again from this far back, since the finder may have needed several frames.
constexpr double look_back_seconds = 1;
/// The filters of a window that starts at the settled position need this much before it.
constexpr double history_seconds = 0.1;
/// A lock outlives dropouts up to this long.
constexpr double patience_seconds = 0.6;
/// Even a lock that fits is compared with the other codes now and then.
constexpr double review_seconds = 3;
constexpr float worrying_loss_of_fit = 0.06F;
constexpr float relocking_gain_of_fit = 0.07F;
/// Enough for any window that starts before the end.
constexpr double closing_seconds = 1.5;

} // namespace

Receiver::Receiver(std::span<const LineCode* const> codes, double rate, Listener listener)
    : rate_(rate), listener_(std::move(listener)), finder_(codes, rate) {}

void Receiver::push(FloatView samples) {
    // Moving what is still needed to the front costs little if it is done seldom.
    const auto unneeded = static_cast<std::int64_t>(settled_ - history_seconds * rate_) - buffer_start_;
    if (static_cast<double>(unneeded) > 3 * look_back_seconds * rate_) {
        buffer_.erase(buffer_.begin(), buffer_.begin() + unneeded);
        buffer_start_ += unneeded;
    }
    buffer_.insert(buffer_.end(), samples.begin(), samples.end());
    run();
}

void Receiver::finish() {
    // A level held is a pause, so a signal that stops on its last edge still ends in a whole symbol.
    const float last = buffer_.empty() ? 0 : buffer_.back();
    buffer_.resize(buffer_.size() + static_cast<std::size_t>(closing_seconds * rate_), last);
    run();
    settled_ = std::numeric_limits<double>::infinity();
    for (Track& track : tracks_) {
        hand_over(track, settled_);
    }
}

void Receiver::run() {
    const Sound sound{buffer_, buffer_start_, rate_};
    while (examine_frame(sound)) {
        frame_ += finder_.frame_samples();
    }
    settled_ = std::max(settled_, frame_ - look_back_seconds * rate_);
    for (Track& track : tracks_) {
        hand_over(track, settled_);
    }
}

bool Receiver::examine_frame(const Sound& sound) {
    const double end = frame_ + finder_.frame_samples();
    if (end + finder_.margin_samples() > sound.end() || !std::all_of(tracks_.begin(), tracks_.end(), [&](Track& track) {
            return track.follower.read_past(sound, end);
        })) {
        return false;
    }
    if (needs_a_look(frame_, end)) {
        const bool clean = std::any_of(tracks_.begin(), tracks_.end(),
                                       [&](const Track& track) { return track.follower.sliced_between(frame_, end); });
        if (const std::optional<Lock> lock = finder_.look(sound, frame_, clean)) {
            adopt(*lock, frame_, end);
        }
    }
    std::erase_if(tracks_, [&](Track& track) {
        const double heard = std::max(track.follower.last_sound(), track.found_at);
        const bool lost = frame_ - heard > patience_seconds * rate_;
        if (lost) {
            hand_over(track, std::numeric_limits<double>::infinity());
            settled_ = std::max(settled_, heard);
        }
        return lost;
    });
    return true;
}

/// A tone fits many locks, so only data that fits is left alone.
bool Receiver::needs_a_look(double from, double to) {
    const bool has_data = std::any_of(tracks_.begin(), tracks_.end(), [&](const Track& track) {
        const Follower& follower = track.follower;
        return follower.varied_between(from, to) &&
               follower.fit_between(from, to) > follower.usual_fit() - worrying_loss_of_fit;
    });
    const bool due = !std::exchange(had_data_, has_data) || from >= next_review_;
    if (has_data && due) {
        next_review_ = from + review_seconds * rate_;
    }
    return !has_data || due;
}

void Receiver::adopt(const Lock& lock, double from, double to) {
    const double earliest = std::max(settled_, from - look_back_seconds * rate_);
    Track* same_code = nullptr;
    for (Track& track : tracks_) {
        const LineCode& code = *track.follower.lock().code;
        const float fit = track.follower.fit_between(from, to);
        if (&code == lock.code) {
            same_code = &track;
        }
        if (&code == lock.code ? lock.fit < fit + relocking_gain_of_fit
                               : lock.fit - handicap_of(*lock.code) < fit - handicap_of(code)) {
            return;
        }
    }
    if (same_code != nullptr) {
        same_code->follower.relock(lock, earliest, from, rate_);
        same_code->found_at = to;
    } else {
        const std::optional<double> tone = finder_.tone_start();
        tracks_.push_back({Follower(finder_.demodulator(*lock.code), lock, earliest), to,
                           tone ? std::optional(*tone / rate_) : std::nullopt});
    }
    had_data_ = true;
    next_review_ = from + review_seconds * rate_ / 10;
}

void Receiver::hand_over(Track& track, double position) {
    const std::span<const Symbol> symbols = track.follower.symbols();
    const auto end = std::partition_point(symbols.begin(), symbols.end(), [&](const Symbol& symbol) {
        return (symbol.seconds + symbol.duration / 2) * rate_ < position;
    });
    const auto count = static_cast<std::size_t>(end - symbols.begin());
    if (count > 0) {
        const Lock& lock = track.follower.lock();
        listener_({lock.code, symbols.first(count), lock.code->unit_seconds * rate_ / lock.unit, lock.inverted,
                   std::exchange(track.tone_seconds, std::nullopt)});
    }
    track.follower.drop(count, position);
}

} // namespace vz::signal
