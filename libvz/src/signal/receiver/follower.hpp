// One lock followed through a channel: by the slicer, plain or equalized, while that is sure, and otherwise in full.
#pragma once

#include "signal/demodulator/demodulator.hpp"

#include <deque>

namespace vz::signal {

/// A fit that is this far below the usual is that of another signal, or of none.
constexpr float clear_loss_of_fit = 0.2F;

class Follower {
public:
    /// It reads from `position`, which may be well before the lock was found.
    Follower(const Demodulator& demodulator, const Lock& lock, double position, double found_at);

    const Lock& lock() const { return lock_; }
    const Lock& found() const { return found_; }
    /// How far it has read.
    double position() const { return place_.position; }

    /// Reads until it is past `position`. False if the sound ends too soon for that.
    bool read_past(const Sound& sound, double position);
    /// Forgets all after `position`.
    void cut(double position, double rate);

    /// Over the patches that reach between two positions.
    struct Summary {
        float least_fit = clean_fit;
        bool has_signal = false;
        bool varied = false;
    };
    Summary summary(double from, double to) const;
    /// How well it explains the sound between two positions, less what its code's freedom alone would give.
    struct Merit {
        double fit = 0;
        bool varied = false;
    };
    Merit merit_between(double from, double to) const;
    /// Whether the symbols just before a position are more than a tone or a repeated byte.
    bool has_data_before(double position, double rate) const;
    /// The fit that this signal has had where it was present.
    float usual_fit() const { return usual_fit_; }
    bool is_usual(float fit) const { return fit > std::max(usual_fit_ - clear_loss_of_fit, 0.0F); }
    const std::deque<Patch>& patches() const { return patches_; }

    /// The symbols that have been read and not yet dropped.
    std::span<const Symbol> symbols() const { return symbols_; }
    void drop(std::size_t symbols, double patches_before);

private:
    std::optional<Window> slice_any(const Sound& sound, double until);
    /// Returns how many of the window's patches fit well.
    std::size_t read_in_full(const Sound& sound, Lock& lock, Window& window) const;
    void keep(const Window& window, double rate);

    const Demodulator* demodulator_;
    Lock found_;
    double found_at_;
    Lock lock_;
    Place place_;
    std::vector<Symbol> symbols_;
    std::deque<Patch> patches_;
    float usual_fit_;
    bool is_steady_ = false; ///< The last window that was read in full left no doubt.
    Floats equalizer_;       ///< While the slicer succeeds through it.
};

} // namespace vz::signal
