// Follows one code through a channel from a lock on: by the slicer while that is sure, and otherwise in full.
#pragma once

#include "signal/demodulator.hpp"

#include <deque>

namespace vz::signal {

class Follower {
public:
    Follower(const Demodulator& demodulator, const Lock& lock, double position);

    const Lock& lock() const { return lock_; }

    /// Reads until it is past `position`. False if the sound ends too soon for that.
    bool read_past(const Sound& sound, double position);

    /// Goes back, at most to `earliest`, over all before `position` that was not plainly data, and reads on from there
    /// with another lock.
    void relock(const Lock& lock, double earliest, double position, double rate);

    /// The mean fit between two positions; 0 where nothing was read.
    float fit_between(double from, double to) const;
    bool varied_between(double from, double to) const;
    bool sliced_between(double from, double to) const;
    /// The fit that this signal has had where it was heard.
    float usual_fit() const { return usual_fit_; }
    /// Where symbols were last heard.
    double last_sound() const { return last_sound_; }

    /// The symbols that have been read and not yet dropped.
    std::span<const Symbol> symbols() const { return symbols_; }
    void drop(std::size_t symbols, double patches_before);

private:
    void keep(Window window);

    const Demodulator* demodulator_;
    Lock lock_;
    Place place_;
    std::vector<Symbol> symbols_;
    std::deque<Patch> patches_;
    float usual_fit_;
    double last_sound_;
};

} // namespace vz::signal
