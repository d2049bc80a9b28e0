#include "signal/receiver/receiver.hpp"

#include "signal/receiver/echo.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace vz::signal {
namespace {

/// A new lock reads again from this far back, since the finder may have needed several frames.
constexpr double look_back_seconds = 1;
/// And from further over tones, which takes in a name that was too brief to be found by itself.
constexpr double longest_look_back_seconds = 5;
/// The filters of a window that starts at the settled position need this much before it.
constexpr double history_seconds = 0.1;
/// A lock outlives dropouts up to this long.
constexpr double patience_seconds = 0.6;
/// Even a lock that fits is compared with the other codes: soon after it is found, and ever more seldom. Once it is
/// confirmed and fits amply, only a stricter code can do better.
constexpr double first_review_seconds = 0.4;
constexpr double longest_review_seconds = 30;
/// An echo is measured over this much noisy signal, or until that has ended. Without one, the next try is much later.
constexpr double echo_span_seconds = 9.0;
constexpr double echo_retry_seconds = 20;
/// Where two read equally well, a later lock on the same signal wins, having seen more data. One on another loses.
constexpr float later_bonus = 1 + model_error;
/// Another code or speed must do better by this much of a frame: at the edge of a dropout, less can suggest anything.
constexpr double displacing_gain = 0.7;
/// Enough for any window that starts before the end.
constexpr double closing_seconds = 2.5;

} // namespace

Receiver::Receiver(std::span<const LineCode* const> codes, double rate, Listener listener)
    : rate_(rate), listener_(std::move(listener)), finder_(codes, rate) {}

void Receiver::push(FloatView samples) {
    // Moving what is still needed to the front costs little if it is done seldom.
    const auto unneeded = static_cast<std::int64_t>(settled_ - history_seconds * rate_) - buffer_start_;
    if (static_cast<double>(unneeded) > longest_look_back_seconds * rate_) {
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
    if (may_echo()) {
        cancel_echo({buffer_, buffer_start_, rate_});
    }
    settled_ = std::numeric_limits<double>::infinity();
    hand_over();
}

void Receiver::run() {
    const Sound sound{buffer_, buffer_start_, rate_};
    while (try_challenger(sound) && examine_frame(sound)) {
        frame_ += finder_.frame_samples();
        while (!unexplained_.empty() && unexplained_.front() < frame_ - longest_look_back_seconds * rate_) {
            unexplained_.pop_front();
        }
        if (!challenger_ && !waits_for_echo(sound)) {
            settled_ = std::max(settled_, earliest());
        }
    }
    hand_over();
}

double Receiver::earliest() const {
    const double usual = frame_ - look_back_seconds * rate_;
    return unexplained_.empty() ? usual : std::min(usual, unexplained_.front() - finder_.frame_samples());
}

/// Where a new reading begins. Two may place a symbol on either side of `settled_`, but agree that one has ended here.
double Receiver::seam() const {
    const double end = last_handed_.end_seconds() * rate_;
    return settled_ < end + last_handed_.duration * rate_ ? end : settled_;
}

bool Receiver::examine_frame(const Sound& sound) {
    const double end = frame_ + finder_.frame_samples();
    if (end + finder_.margin_samples() > sound.end() || (following_ && !tracks_.back().track.read_past(sound, end))) {
        return false;
    }
    bool fits = false;
    bool fades = false;
    bool reading = false;
    if (following_) {
        const Follower& track = tracks_.back().track;
        const Follower::Summary summary = track.summary(frame_, end);
        fades = summary.has_signal && summary.least_fit == 0 && frame_ - data_until_ < 2.5 * finder_.frame_samples();
        fits = track.is_usual(summary.least_fit);
        reading = fits && summary.varied;
        signal_until_ = (confirmed_ ? summary.has_signal : fits) ? end : signal_until_;
        following_ = end - signal_until_ < patience_seconds * rate_;
        if (!following_) {
            last_lock_ = track.lock();
        }
    }
    if (reading) {
        review(sound);
    } else if (const Detector::Look look = finder_.detector().look(sound, frame_); look.has_tones) {
        unexplained_.push_back(frame_);
        // A brief dropout is not worth a search, nor is the end of a signal.
        if (look.search_due && !fits && !fades && frame_ - data_until_ > finder_.frame_samples() / 2) {
            search(sound, State::lost);
        }
    }
    return true;
}

void Receiver::review(const Sound& sound) {
    const double end = frame_ + finder_.frame_samples();
    if (frame_ - std::exchange(data_until_, end) > patience_seconds * rate_) {
        reviews_ = 0;
        next_review_ = end;
    }
    // A leader of repeated bytes fits several codes and channels, and only the data after it tells them apart.
    if (!confirmed_) {
        unexplained_.push_back(frame_);
    }
    const Follower& track = tracks_.back().track;
    const bool fits_amply = track.usual_fit() > ample_fit;
    if (confirmed_ && frame_ < next_review_) {
        return;
    }
    if (confirmed_ && fits_amply && finder_.is_strictest(track.lock())) {
        next_review_ = frame_ + first_review_seconds * rate_;
        return;
    }
    const bool has_data = track.has_data_before(end, rate_);
    if (confirmed_ ? has_data : frame_ >= next_review_ || (has_data && !had_data_)) {
        reviews_ = has_data && !had_data_ ? 0 : reviews_;
        finder_.detector().look(sound, frame_);
        search(sound, has_data ? State::data : State::leader);
        const double seconds = confirmed_ && fits_amply ? HUGE_VAL : first_review_seconds * std::pow(2.5, reviews_++);
        next_review_ = frame_ + std::min(seconds, longest_review_seconds) * rate_;
        had_data_ = has_data;
    }
}

void Receiver::search(const Sound& sound, State state) {
    const double end = frame_ + finder_.frame_samples();
    const bool reading = state != State::lost;
    const Follower* const current = following_ ? &tracks_.back().track : nullptr;
    const Lock* const known = current != nullptr ? &current->lock() : last_lock_ ? &*last_lock_ : nullptr;
    const std::optional<Lock> lock = finder_.search(sound, frame_, {known, reading && confirmed_, confirmed_});
    if (!lock) {
        return;
    }
    const bool is_known = known != nullptr && is_same_signal(*lock, *known);
    // What data has shown of the channel is worth one more reading.
    const bool confirms = is_known && state == State::data && lock->on_data && !confirmed_;
    if (is_known && current != nullptr && !confirms) {
        const float fit = reading ? current->usual_fit() : current->summary(frame_, end).least_fit;
        const float lead = lock->fit - fit + (prior_of(*lock, rate_) - prior_of(*known, rate_)) / nats_of_fit;
        if (lead < clear_loss_of_fit / (reading ? 2 : 1)) {
            return;
        }
    }
    confirmed_ = confirmed_ || confirms;
    const std::optional<double> tone = finder_.detector().tone_start();
    // The same signal after a pause has nothing to add to what was read before the pause.
    const bool resumes = is_known && confirmed_ && !following_;
    const double start = resumes ? std::max(seam(), data_until_ + finder_.frame_samples()) : seam();
    challenger_ = {{Follower(finder_.demodulator(*lock->code), *lock, start, end),
                    tone ? std::optional(*tone / rate_) : std::nullopt, is_known && confirmed_},
                   is_known};
}

/// A new lock reads all that is still held, and takes over from where it has done better since.
bool Receiver::try_challenger(const Sound& sound) {
    if (challenger_ && challenger_->held.track.read_past(sound, frame_)) {
        auto [held, is_known] = *std::exchange(challenger_, std::nullopt);
        if (take_over(std::move(held), frame_, is_known)) {
            following_ = true;
            signal_until_ = data_until_ = frame_;
            if (!is_known || !confirmed_) {
                confirmed_ = had_data_ = false;
                reviews_ = 0;
                next_review_ = frame_;
            }
        }
    }
    return !challenger_;
}

/// From where it has done better since, if there is such a place.
bool Receiver::take_over(Held challenger, double until, bool is_known) {
    Follower& fresh = challenger.track;
    Floats standing;
    for (const Held& held : tracks_) {
        float lead = (prior_of(held.track.found(), rate_) - prior_of(fresh.found(), rate_)) / nats_of_fit;
        // The channel of a later signal says nothing against the reading of one that has ended.
        lead = held.confirmed && !following_ ? std::max(lead, 0.0F) : lead;
        const bool is_earlier_lock = is_known && is_same_signal(held.track.lock(), fresh.found());
        standing.push_back(exp_of(challenger.confirmed && !held.confirmed ? lead - clear_loss_of_fit : lead) *
                           (is_earlier_lock ? 1 / later_bonus : later_bonus));
    }
    double gain = 0;
    constexpr double steps_in_frame = 8;
    double best_gain = following_ && confirmed_ && !is_known ? displacing_gain * steps_in_frame : 0;
    std::optional<double> change;
    const double step = finder_.frame_samples() / steps_in_frame;
    for (double to = until; to > settled_; to -= step) {
        const Follower::Merit ours = fresh.merit_between(to - step, to);
        Follower::Merit theirs;
        for (std::size_t at = 0; at < tracks_.size(); ++at) {
            const Follower::Merit one = tracks_[at].track.merit_between(to - step, to);
            theirs = {theirs.fit + standing[at] * one.fit, theirs.varied || one.varied};
        }
        // Any code can read a steady tone, and it belongs to the data that follows it.
        constexpr double tone_weight = 0.01;
        gain += ours.varied || theirs.varied ? ours.fit - theirs.fit : tone_weight * (ours.fit - theirs.fit / 2);
        if (gain > best_gain) {
            best_gain = gain;
            change = to - step > settled_ ? to - step : seam();
        }
    }
    if (change) {
        for (Held& held : tracks_) {
            held.track.cut(*change, rate_);
        }
        // The two may place a symbol on either side of the change, and it must come once.
        for (const Held& held : tracks_) {
            if (const auto kept = held.track.symbols();
                !kept.empty() && *change / rate_ < kept.back().end_seconds() + kept.back().duration) {
                change = kept.back().end_seconds() * rate_;
            }
        }
        const auto symbols = fresh.symbols();
        fresh.drop(std::ranges::partition_point(symbols,
                                                [&](const Symbol& symbol) {
                                                    return (symbol.seconds + symbol.duration / 2) * rate_ <= *change;
                                                }) -
                       symbols.begin(),
                   *change);
        tracks_.push_back(std::move(challenger));
    }
    return change.has_value();
}

/// A signal that fits as well as a clean one has no echo worth taking out.
bool Receiver::is_noisy() const {
    return std::ranges::any_of(tracks_, [](const Held& held) {
        return held.track.found().on_data && held.track.usual_fit() < clean_fit - model_error &&
               std::ranges::any_of(held.track.symbols(),
                                   [](const Symbol& symbol) { return symbol.confidence < firm_confidence; });
    });
}

bool Receiver::may_echo() const {
    return !tracks_.empty() && (has_echo_ || (frame_ >= next_echo_test_ && is_noisy()));
}

bool Receiver::waits_for_echo(const Sound& sound) {
    if (!may_echo()) {
        return false;
    }
    const bool goes_on = frame_ - data_until_ < longest_look_back_seconds * rate_;
    if (goes_on && frame_ - settled_ < echo_span_seconds * rate_) {
        return true;
    }
    const bool cancelled = cancel_echo(sound);
    next_echo_test_ = frame_ + (cancelled ? 0 : echo_retry_seconds * rate_);
    has_echo_ = cancelled && goes_on;
    // The spans overlap, since the end of a file may be too short to measure an echo by itself.
    settled_ += has_echo_ ? echo_span_seconds * rate_ / 2 : 0;
    return has_echo_;
}

/// Reads all that is held again without its echo, for as long as that helps.
bool Receiver::cancel_echo(const Sound& sound) {
    const double start = settled_ - history_seconds * rate_;
    const Sound part = sound.between(start, frame_);
    int round = 0;
    for (; round < most_rounds && (round == 0 || is_noisy()); ++round) {
        const auto count = [](const Held& held) { return held.track.symbols().size(); };
        const Lock lock = std::ranges::max_element(tracks_, {}, count)->track.lock();
        std::vector<Symbol> symbols;
        for (const Held& held : tracks_) {
            if (held.track.lock().code == lock.code) {
                symbols.insert(symbols.end(), held.track.symbols().begin(), held.track.symbols().end());
            }
        }
        const std::optional<Floats> dry = without_echo(part, *lock.code, symbols, lock.unit);
        if (!dry) {
            break;
        }
        Held again{Follower(finder_.demodulator(*lock.code), lock, seam(), frame_), std::nullopt, confirmed_};
        again.track.read_past({*dry, part.first, rate_}, frame_);
        const double until = again.track.position();
        if (!take_over(std::move(again), until, true)) {
            break;
        }
    }
    return round > 0;
}

void Receiver::hand_over() {
    for (Held& held : tracks_) {
        const std::span<const Symbol> symbols = held.track.symbols();
        const auto count = static_cast<std::size_t>(
            std::ranges::partition_point(
                symbols,
                [&](const Symbol& symbol) { return (symbol.seconds + symbol.duration / 2) * rate_ < settled_; }) -
            symbols.begin());
        if (count > 0) {
            const Lock& lock = held.track.lock();
            last_handed_ = symbols[count - 1];
            listener_({lock.code, std::vector(symbols.begin(), symbols.begin() + count), lock.inverted,
                       std::exchange(held.tone_seconds, std::nullopt)});
        }
        held.track.drop(count, settled_);
    }
    while (tracks_.size() > (following_ ? 1 : 0) && tracks_.front().track.symbols().empty()) {
        tracks_.pop_front();
    }
}

} // namespace vz::signal
