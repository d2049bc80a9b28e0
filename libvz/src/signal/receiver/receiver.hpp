// One channel's samples in, symbols of any of several codes out, in constant memory. See vz-receiver(7).
#pragma once

#include "signal/receiver/finder.hpp"
#include "signal/receiver/follower.hpp"

#include <functional>

namespace vz::signal {

/// A run of symbols, valid during the call that hands it over.
struct Received {
    const LineCode* code = nullptr;
    std::vector<Symbol> symbols;
    bool inverted = false;
    std::optional<double> tone_seconds; ///< For a signal's first symbols: when the tone before them began.
};

class Receiver {
public:
    using Listener = std::function<void(Received)>;

    Receiver(std::span<const LineCode* const> codes, double rate, Listener listener);

    void push(FloatView samples);
    /// The recording has ended.
    void finish();

    /// Every symbol that starts before this has been handed over.
    double settled_seconds() const { return settled_ / rate_; }

private:
    struct Held {
        Follower track;
        std::optional<double> tone_seconds;
        bool confirmed = false;
    };

    struct Challenger {
        Held held;
        bool is_known = false; ///< It has the code and speed of the last lock.
    };

    /// What the present lock makes of a frame.
    enum class State { lost, leader, data };

    void run();
    bool examine_frame(const Sound& sound);
    void review(const Sound& sound);
    void search(const Sound& sound, State state);
    bool try_challenger(const Sound& sound);
    bool take_over(Held challenger, double until, bool is_known);
    bool is_noisy() const;
    bool may_echo() const;
    bool waits_for_echo(const Sound& sound);
    bool cancel_echo(const Sound& sound);
    double earliest() const;
    double seam() const;
    void hand_over();

    double rate_;
    Listener listener_;
    Finder finder_;
    Floats buffer_;
    std::int64_t buffer_start_ = 0;

    std::deque<Held> tracks_; ///< One after another in time. Only the last may still be reading.
    bool following_ = false;
    std::optional<Challenger> challenger_;
    std::optional<Lock> last_lock_;
    std::deque<double> unexplained_; ///< Recent frames that may hold a leader or data, and gave no data.

    double frame_ = 0;   ///< The start of the next frame to examine.
    double settled_ = 0; ///< No lock goes back further than this.
    Symbol last_handed_;
    bool confirmed_ = false; ///< A search among data, and not only in a leader, has agreed with the lock.
    bool had_data_ = false;  ///< At the last review.
    double signal_until_ = 0;
    double data_until_ = -1e9;
    int reviews_ = 0; ///< Since the lock was found, or its data resumed.
    double next_review_ = 0;
    double next_echo_test_ = 0;
    bool has_echo_ = false; ///< The last span of this signal had one.
};

} // namespace vz::signal
