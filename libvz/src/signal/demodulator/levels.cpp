#include "signal/demodulator/levels.hpp"

#include "signal/demodulator/grid.hpp"
#include "signal/simd.hpp"
#include "support/median.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace vz::signal {
namespace {

// A measure over a few units follows a quick change but is rough. So the one over many stands, as far as the few allow.
constexpr int few_units = 6;
constexpr int many_units = 24;
/// How far a measure may stray by chance, in its standard deviations.
constexpr float chance_deviations = 2;
/// Tape fades but never flares, so a symbol may be fainter than measured, and what is much louder is a click.
constexpr float most_rise = 1 + level_tolerance;

/// The mean of the products in each unit.
Floats unit_means(FloatView first, FloatView second) {
    Floats means(first.size() / points_per_unit);
    for (std::size_t unit = 0; unit < means.size(); ++unit) {
        float sum = 0;
        for (std::size_t at = unit * points_per_unit; at < (unit + 1) * points_per_unit; ++at) {
            sum += first[at] * second[at];
        }
        means[unit] = sum / points_per_unit;
    }
    return means;
}

/// How many independent values of noise lie behind smoothed() with this reach.
float freedom_within(int units, const MatchedFilter& filter) {
    return 1.5F * static_cast<float>(units * points_per_unit) * filter.freedom();
}

/// Digital silence still holds rounding errors, which must not be taken for a faint signal.
float floor_under(FloatView power) {
    return rounding_share * (range_of(power).highest + rounding_share);
}

float usual_of(FloatView smooth) {
    Floats some;
    for (std::size_t at = 0; at < smooth.size(); at += few_units) {
        some.push_back(smooth[at]);
    }
    return median_of(std::move(some));
}

} // namespace

Levels Levels::guessed(FloatView output, Range symbol_power, const MatchedFilter& filter) {
    const Floats power = unit_means(output, output);
    const Floats near = smoothed(power, few_units);
    const Floats wide = smoothed(power, many_units);
    Levels levels;
    levels.model_noise_ = filter.noise_power();
    const float floor = floor_under(wide);
    const Range range{symbol_power.lowest + levels.model_noise_, symbol_power.highest + levels.model_noise_};
    for (std::size_t at = 0; at < power.size(); ++at) {
        // A pause beside a signal is not raised to look like more of it.
        const float here = std::max(near[at], model_error * wide[at]) + floor;
        const float squared = std::clamp(wide[at] / range.centre(), here / range.highest, here / range.lowest);
        levels.gain_.push_back(std::sqrt(squared));
        levels.noise_.push_back(squared * levels.model_noise_);
    }
    return levels;
}

Levels Levels::measured(FloatView output, FloatView expected, Range symbol_power, const MatchedFilter& filter) {
    Levels levels;
    levels.model_noise_ = filter.noise_power();
    levels.power_ = unit_means(output, output);
    const Floats match = unit_means(output, expected);
    const Floats model = unit_means(expected, expected);
    const std::array near{smoothed(levels.power_, few_units), smoothed(match, few_units), smoothed(model, few_units)};
    const std::array wide{smoothed(match, many_units), smoothed(model, many_units)};
    const Floats wide_power = smoothed(levels.power_, many_units);
    const std::size_t count = match.size();
    const float faint = model_error * model_error * levels.model_noise_;
    const float least_model = weak_share * symbol_power.highest;
    // The less the channel leaves of a symbol, the less surely that is known.
    const float least_power = symbol_power.lowest * std::min(symbol_power.lowest / (2 * least_model + faint), 1.0F);
    const float usual_gain = std::max(dot(output, expected), 0.0F) / (dot(expected, expected) + faint);
    const float spread = chance_deviations * chance_deviations / freedom_within(few_units, filter);

    levels.gain_.resize(count);
    levels.residue_.resize(count);
    for (std::size_t at = 0; at < count; ++at) {
        // Symbols that the channel all but silences say little of the gain, so the usual gain makes up the rest.
        const float lacking = std::max(least_model - near[2][at], faint);
        const float gain = (near[1][at] + lacking * usual_gain) / (near[2][at] + lacking);
        const float misfit = near[0][at] + gain * (gain * near[2][at] - 2 * near[1][at]);
        const float leeway = std::sqrt(spread * std::max(misfit, 0.0F) / (near[2][at] + lacking));
        const float wide_gain = (wide[0][at] + lacking * usual_gain) / (wide[1][at] + lacking);
        const float loudest =
            std::sqrt(std::max(near[0][at], model_error * wide_power[at]) / (least_power + faint)) * most_rise;
        const float chosen = std::clamp(std::clamp(wide_gain, gain - leeway, gain + leeway), 0.0F,
                                        std::min(loudest, most_rise * std::max(wide_gain, 0.0F)));
        levels.gain_[at] = chosen;
        levels.residue_[at] = std::max(levels.power_[at] + chosen * (chosen * model[at] - 2 * match[at]), 0.0F);
        levels.power_[at] += symbol_power.lowest < least_model ? chosen * chosen * lacking : 0;
    }

    const Floats noise_near = smoothed(levels.residue_, few_units);
    const Floats noise_wide = smoothed(levels.residue_, many_units);
    const float usual = usual_of(noise_wide);
    levels.usual_noise_ = usual;
    const float floor = floor_under(wide_power);
    const float above = 1 + chance_deviations * std::sqrt(2 / freedom_within(few_units, filter));
    const float below = 1 + chance_deviations * std::sqrt(2 / freedom_within(many_units, filter));
    levels.noise_.resize(count);
    for (std::size_t at = 0; at < count; ++at) {
        const float signal = levels.gain_[at] * levels.gain_[at] * symbol_power.highest;
        levels.noise_[at] =
            std::max({std::min(usual, below * noise_wide[at]), noise_near[at] / above, model_error * signal, floor});
    }
    return levels;
}

Evidence Levels::evidence(FloatView output) const {
    Evidence evidence{Floats(output.size() + 1), Floats(output.size()), Floats(output.size() + 1)};
    float match = 0;
    float energy = 0;
    for (std::size_t unit = 0; unit < gain_.size(); ++unit) {
        const float scale = gain_[unit] * model_noise_ / noise_[unit];
        const float weight = scale * gain_[unit] / most_rise;
        const std::size_t first = unit * points_per_unit;
        float sum = 0;
#pragma GCC unroll 4
        for (int point = 0; point < points_per_unit; ++point) {
            sum += output[first + point];
            evidence.match[first + point + 1] = match + scale * sum;
            evidence.weight[first + point] = weight;
            evidence.energy[first + point + 1] = energy + weight * static_cast<float>(point + 1);
        }
        match += scale * sum;
        energy += weight * points_per_unit;
    }
    return evidence;
}

Levels::Fit Levels::fit_between(int first_point, int end_point) const {
    Fit fit;
    const int first = (first_point + points_per_unit / 2) / points_per_unit;
    for (int unit = first; unit < (end_point + points_per_unit / 2) / points_per_unit; ++unit) {
        fit = {fit.power + power_[unit], fit.residue + residue_[unit], fit.noise + noise_[unit]};
    }
    return {fit.power + tiny_power, fit.residue + tiny_power, fit.noise + tiny_power,
            usual_noise_ * static_cast<float>(end_point - first_point) / points_per_unit + tiny_power};
}

void Levels::weigh(Floats& points, Floats& wave) const {
    // Slowly, since a weight that changes with the symbols would distort the spectra.
    Floats loudness(gain_.size());
    for (std::size_t unit = 0; unit < gain_.size(); ++unit) {
        loudness[unit] = gain_[unit] * gain_[unit] + noise_[unit] / model_noise_;
    }
    loudness = smoothed(loudness, many_units);
    const Floats gain = smoothed(gain_, few_units);
    for (std::size_t unit = 0; unit < gain_.size(); ++unit) {
        const float scale = 1 / std::sqrt(loudness[unit] + tiny_power);
        for (std::size_t at = unit * points_per_unit; at < (unit + 1) * points_per_unit; ++at) {
            points[at] *= scale;
            wave[at] *= scale * gain[unit];
        }
    }
}

} // namespace vz::signal
