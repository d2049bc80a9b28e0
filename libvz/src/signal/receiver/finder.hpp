// Finds out, a frame at a time, whether there is data, and its code, speed and channel. It needs no leader.
#pragma once

#include "signal/demodulator/demodulator.hpp"
#include "signal/receiver/detector.hpp"

namespace vz::signal {

/// No other lock can fit clearly better than this.
constexpr float ample_fit = 0.85F;

/// A perfect fit is worth this much for each unit.
constexpr float nats_of_fit = 2;

/// How likely a lock's speed and channel are beforehand, in nats for each unit. Through a strange enough channel one
/// code can imitate another, and music can imitate them all.
float prior_of(const Lock& lock, double rate);

class Finder {
public:
    Finder(std::span<const LineCode* const> codes, double rate);

    double frame_samples() const { return detector_.frame_samples(); }
    /// How far past a frame a search may read.
    double margin_samples() const { return frame_samples() / 2; }
    const Demodulator& demodulator(const LineCode& code) const;

    Detector& detector() { return detector_; }

    /// The last lock, if any. It is tried first, and stands unless another is clearly better.
    struct Known {
        const Lock* lock = nullptr;
        bool reading = false;   ///< It reads this frame well, so if that is too plain to judge by, no rival is tried.
        bool confirmed = false; ///< If it still fits, other speeds and channels need not be tried.
    };
    /// The likeliest lock for the frame that starts at `position`.
    std::optional<Lock> search(const Sound& sound, double position, const Known& known);

    /// No code with less freedom runs at this lock's speed.
    bool is_strictest(const Lock& lock) const;

private:
    std::vector<Demodulator::Probe> probe_all(const Demodulator::Frame& frame, const Known& known) const;
    Lock strictest_for(const Demodulator::Frame& frame, const Lock& lock) const;

    double rate_;
    std::vector<Demodulator> demodulators_;
    Detector detector_;
};

} // namespace vz::signal
