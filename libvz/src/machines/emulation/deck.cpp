#include "machines/emulation/deck.hpp"

#include <utility>

namespace vz::machines {

using z80::Ticks;

void Deck::insert(Playback tape, Ticks now) {
    tape_ = std::move(tape);
    motor_switched_at_ = now;
    position_when_switched_ = 0;
    edges_passed_ = 0;
    schedule_edge();
}

void Deck::set_motor(bool on, Ticks now) {
    if (on != motor_) {
        wind_to(now);
        position_when_switched_ = position(now);
        motor_switched_at_ = now;
        motor_ = on;
        schedule_edge();
    }
}

Ticks Deck::next_edge(Ticks now) {
    wind_to(now);
    return next_edge_at_;
}

double Deck::position(Ticks now) const {
    const Ticks moving = motor_ ? now - motor_switched_at_ : 0;
    return position_when_switched_ + static_cast<double>(moving) * tape_.speed / clock_hz_;
}

Ticks Deck::playing_ticks() const {
    return tape_.edges ? static_cast<Ticks>(tape_.edges->length_seconds * clock_hz_ / tape_.speed) : 0;
}

void Deck::wind_to(Ticks now) {
    while (now >= next_edge_at_) {
        ++edges_passed_;
        schedule_edge();
    }
}

void Deck::schedule_edge() {
    next_edge_at_ = never;
    if (motor_ && tape_.edges && edges_passed_ < tape_.edges->seconds.size()) {
        const double ahead = tape_.edges->seconds[edges_passed_] - position_when_switched_;
        next_edge_at_ = motor_switched_at_ + static_cast<Ticks>(ahead * clock_hz_ / tape_.speed);
    }
}

void Deck::start_recording(Ticks now) {
    recording_.emplace();
    written_at_ = now;
}

void Deck::write(signal::Level level, Ticks now) {
    if (level != written_level_) {
        close_pulse(now);
        written_level_ = level;
    }
}

signal::Pulses Deck::stop_recording(Ticks now) {
    close_pulse(now);
    return std::exchange(recording_, std::nullopt).value_or(signal::Pulses{});
}

void Deck::close_pulse(Ticks now) {
    if (recording_) {
        recording_->push_back({static_cast<float>(static_cast<double>(now - written_at_) / clock_hz_), written_level_});
    }
    written_at_ = now;
}

} // namespace vz::machines
