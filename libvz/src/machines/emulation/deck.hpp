// The cassette recorder beside an emulated machine. Time is in that machine's T-states, and never goes back.
#pragma once

#include "signal/edges.hpp"
#include "z80/registers.hpp"

#include <limits>
#include <memory>
#include <optional>

namespace vz::machines {

struct Playback {
    std::shared_ptr<const signal::Edges> edges;
    double speed = 1;
    bool inverted = false;
};

/// Copies share the tape, and each has its own place on it.
class Deck {
public:
    static constexpr z80::Ticks never = std::numeric_limits<z80::Ticks>::max();

    explicit Deck(double clock_hz) : clock_hz_(clock_hz) {}

    /// Rewound, and with the motor as it was.
    void insert(Playback tape, z80::Ticks now);
    /// The motor is off at first. A machine with no remote control turns it on for the user.
    void set_motor(bool on, z80::Ticks now);

    /// True for high.
    bool level(z80::Ticks now) {
        if (now >= next_edge_at_) {
            wind_to(now);
        }
        return (edges_passed_ % 2 == 1) != tape_.inverted;
    }
    /// The first edge after `now`; `never` with the motor off or after the last.
    z80::Ticks next_edge(z80::Ticks now);

    /// The place on the tape, in its own seconds, whatever the speed.
    double position(z80::Ticks now) const;
    /// How long the whole tape plays.
    z80::Ticks playing_ticks() const;

    /// Keeps what the machine writes from now on.
    void start_recording(z80::Ticks now);
    /// The machine's tape output has this level from now on.
    void write(signal::Level level, z80::Ticks now);
    signal::Pulses stop_recording(z80::Ticks now);

private:
    void wind_to(z80::Ticks now);
    void schedule_edge();
    void close_pulse(z80::Ticks now);

    double clock_hz_;
    Playback tape_;
    bool motor_ = false;
    z80::Ticks motor_switched_at_ = 0;
    double position_when_switched_ = 0;
    std::size_t edges_passed_ = 0;
    z80::Ticks next_edge_at_ = never;

    std::optional<signal::Pulses> recording_;
    signal::Level written_level_ = signal::Level::quiet;
    z80::Ticks written_at_ = 0;
};

} // namespace vz::machines
