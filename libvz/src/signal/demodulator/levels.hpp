// The level of the signal and of the noise at each moment. Dropouts, clicks and automatic gain all show here, and the
// search weighs each point accordingly.
#pragma once

#include "signal/demodulator/trellis.hpp"

namespace vz::signal {

/// A symbol with less than this share of the strongest's power has been all but silenced.
constexpr float weak_share = 0.1F;

/// Each value stands for one unit of the matched filter's output.
class Levels {
public:
    /// Before any symbol is known: from the loudness, and the powers that symbols can have.
    static Levels guessed(FloatView output, Range symbol_power, const MatchedFilter& filter);
    /// From the output and what the symbols that were read should have given.
    static Levels measured(FloatView output, FloatView expected, Range symbol_power, const MatchedFilter& filter);

    Evidence evidence(FloatView output) const;

    /// Sums over some points of the output, from a measurement.
    struct Fit {
        float power = 0;
        float residue = 0;     ///< What the symbols leave unexplained.
        float noise = 0;       ///< What they were expected to leave.
        float usual_noise = 0; ///< The same, if no more than is usual in the window.
    };
    Fit fit_between(int first_point, int end_point) const;

    /// Scales points and their wave so that they count for what they are worth in learning the channel.
    void weigh(Floats& points, Floats& wave) const;

private:
    Floats gain_;
    Floats noise_;
    Floats power_;
    Floats residue_;
    float usual_noise_ = 0;
    float model_noise_ = 0; ///< What the channel has for a gain of 1.
};

} // namespace vz::signal
