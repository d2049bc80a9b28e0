// What the receiver knows about a signal that it has found, and what it makes of each window of it.
#pragma once

#include "signal/demodulator/channel.hpp"
#include "signal/line_code.hpp"

namespace vz::signal {

struct Lock {
    const LineCode* code = nullptr;
    double unit = 0; ///< Samples to the code's unit, at the present speed.
    Channel channel;
    bool inverted = false;
    bool on_data = false;  ///< It has learnt from irregular symbols, and not just a leader or a held note.
    float fit = 0;         ///< Where it was found.
    float cost = 0;        ///< Of its symbols and their timing there, in nats for each unit.
    float swing = 0;       ///< Peak to peak, where the slicer last read it.
    float hiss_swing = 0;  ///< The same, of a window in which nothing could be read.
    float click_share = 0; ///< Of the latest symbols.
    std::size_t windows_unlearnt = 0;
};

inline bool is_same_signal(const Lock& one, const Lock& other) {
    return one.code == other.code && std::abs(one.unit / other.unit - 1) < timing_tolerance;
}

/// Where reading goes on.
struct Place {
    double position = 0;
    bool on_boundary = false;    ///< A symbol ended here, or a moment before.
    double earlier_boundary = 0; ///< If so, one some symbols before, from which a search can find its stride.
    bool in_leader = false;      ///< Only a tone has come for long, so which of its edges are boundaries was a guess.
};

/// How far before its place a search begins.
constexpr double run_in_units = 20;

/// A short stretch of a window.
struct Patch {
    double start = 0;
    double end = 0;
    float fit = 0;       ///< The share of the filtered signal that its symbols explain; 0 if it holds none.
    bool varied = false; ///< They are not all the same.
};

/// As good as the grid allows, and what the slicer's windows count as.
constexpr float clean_fit = 0.93F;

/// A window with no confidence below this is not read again.
constexpr Confidence beyond_doubt = 16;

struct Window {
    std::vector<Symbol> symbols;
    std::vector<Patch> patches;
    Place next;
    bool unbroken = false; ///< It holds nothing but symbols.
};

} // namespace vz::signal
