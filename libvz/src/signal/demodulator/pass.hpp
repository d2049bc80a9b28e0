// One reading of a window: its path, where that holds signal or clicks, and how sure each symbol is.
#pragma once

#include "signal/demodulator/grid.hpp"
#include "signal/demodulator/levels.hpp"
#include "signal/demodulator/lock.hpp"

namespace vz::signal {

/// The filters need points before the first symbol and after the last.
constexpr int lead_points = 128;
constexpr int tail_points = 64;
/// The speed and the fit are measured over this many.
constexpr int patch_points = 192;
constexpr float least_click_share = 1e-4F;

/// At one speed, with `start` after its lead.
Grid even_grid(double start, double unit, int points);

struct Pass {
    const LineCode* code = nullptr;
    Grid grid;
    Floats points;
    Floats output;
    Floats wave;
    Range symbol_power;
    Levels levels;
    std::vector<Step> path;
    std::vector<Levels::Fit> fits;    ///< For each step.
    std::vector<bool> present;        ///< For each step: it is a symbol, in a stretch that holds signal.
    std::vector<std::size_t> blanked; ///< Points.
    std::vector<bool> struck;         ///< For each step: a click lies on it.
    float click_share = 0;            ///< Of the symbols around here.
    float freedom = 0;                ///< Of the noise, for each point.
    float score = 0;                  ///< The log odds of the symbols that are present, against noise.

    /// A fit is only trusted so far, and the same must hold for the timing that a very clear signal can afford.
    float counted_cost(std::size_t at) const;
    bool runs_over(const Step& step) const;
    /// Splits the path into signal and noise, with as few changes as the fits allow.
    void find_signal(bool after_signal);
    /// Marks the steps that a click has struck, and returns their share.
    float find_clicks();
    Confidence confidence_of(std::size_t at) const;
    /// How many steps end early enough to be final.
    std::size_t settled() const;
    std::vector<Symbol> symbols(std::size_t first, std::size_t end, double rate) const;
    Patch patch_of(std::size_t first, std::size_t end) const;
    Window window(double from, double rate) const;
};

} // namespace vz::signal
