// What the receiver assumes of every tape. Its parts take their thresholds from these.
#pragma once

#include "signal/line_code.hpp"

namespace vz::signal {

/// No estimate is right to better than this share of the power (16 dB). It is the least noise that is assumed, and the
/// ridge of every fit.
constexpr float model_error = 0.025F;

/// A length may be off by this share of what its neighbours have, and by twice that within a window.
constexpr double timing_tolerance = 0.17;
/// A level may be off by this share of what its neighbours have.
constexpr float level_tolerance = 0.2F;

/// In nats, for a signal that begins, ends or leaves its pattern. It takes as much evidence as a firm symbol has.
constexpr float break_cost = firm_confidence;

/// Of any estimate that is refined from its own result.
constexpr int most_rounds = 4;

/// Power that is this share of what surrounds it may be the rounding error of a float.
constexpr float rounding_share = 1e-6F;
/// Stands for no power in a divisor or a logarithm.
constexpr float tiny_power = 1e-18F;

} // namespace vz::signal
