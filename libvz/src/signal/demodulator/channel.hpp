// What tape, deck and sound card do to the square wave: a frequency response, and noise of any colour on top.
#pragma once

#include "signal/fourier/fft.hpp"
#include "signal/model.hpp"

#include <array>

namespace vz::signal {

/// Spectra are of this many points of the grid.
constexpr std::size_t segment_points = 128;
constexpr std::size_t channel_bins = segment_points / 2 + 1;
using Powers = std::array<float, channel_bins>;
using Gains = std::array<Complex, channel_bins>;

constexpr std::size_t short_tone_bin = 16;
/// Above this a line code has only harmonics.
constexpr std::size_t band_bins = 3 * short_tone_bin / 2;

/// The power density of a line code within its band, for a level of 1.
constexpr float written_density = 4;

/// No code imitates another through a channel whose plainness is above this.
constexpr float quite_plain = 0.85F;

/// An impulse response from its transform, with time 0 in the middle.
Floats impulse_response(const Gains& gains);

/// The scale is arbitrary, since the level is measured afresh wherever the channel is used.
class Channel {
public:
    /// Before any symbol is known: the response that the spectrum of the points suggests, with no turn of phase.
    static Channel guessed(FloatView points, bool has_notch, bool has_whistle);
    /// With every frequency turned by this angle.
    Channel turned(float radians) const;

    /// Learns from points and the wave that was written there, by Welch's method. What was known counts for the share
    /// `memory` of the result; so a leader, which holds few frequencies, leaves the others as they were.
    void learn(FloatView points, FloatView written, float memory);
    /// Takes out up to this much of the response's delay, which the timing of symbols can equally explain.
    void centre(float most_points);

    const Gains& response() const { return response_; }
    const Powers& noise() const { return noise_; }
    /// Of the wave that is written, which is far above the usual at its tones.
    float density(std::size_t bin) const { return std::max(spectra_.written[bin], written_density); }
    bool inverts() const;
    /// Taps that undo the response as far as the noise allows (Wiener's filter), for a sound with `unit` samples to the
    /// code's unit. Time 0 is in the middle.
    Floats equalizer(double unit) const;

    /// In nats for each segment: how much likelier each bin is as the wave through this channel, than as noise with
    /// its own spectrum. No filter changes that, so it compares codes and speeds.
    Powers likelihood_gain() const;
    /// From 0 to 1: how near the channel is to one that only turns the phase.
    float plainness() const;

private:
    struct Spectra {
        Powers written{};
        Powers received{};
        Gains cross{};

        float unexplained(std::size_t bin) const;
    };

    static Spectra spectra_of(FloatView points, FloatView written);
    void solve();

    Spectra spectra_;
    Gains response_{};
    Powers noise_{};
};

} // namespace vz::signal
