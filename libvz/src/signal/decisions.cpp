#include "signal/decisions.hpp"

#include "signal/grid.hpp"

#include <cmath>

namespace vz::signal {
namespace {

/// The best path through noise scores less than this for each point, and readable signal scores more.
constexpr float noise_fit = 0.68F;
/// What it takes to believe that the signal has begun or ended.
constexpr float presence_change_cost = 14;
/// Noise is measured over this many cells to each side of a symbol.
constexpr float noise_reach_cells = 24;
/// How firmly that measure is believed, as the degrees of freedom of a Student distribution.
constexpr float noise_belief = 60;

float sum_at(FloatView sums, float index) {
    const auto whole = static_cast<int>(index);
    return sums[whole] + (index - static_cast<float>(whole)) * (sums[whole + 1] - sums[whole]);
}

/// The level of a shape, repeated as need be, at so many units from its start.
float level_at(const Shape& shape, double units) {
    float level = 1;
    for (std::size_t index = 0; units >= shape[index]; index = (index + 1) % shape.size()) {
        units -= shape[index];
        level = -level;
    }
    return level;
}

/// Splits the path into signal and noise, with as few changes as the scores allow.
void mark_heard(std::span<Decision> decisions) {
    std::vector<float> lead(decisions.size()); // of the best split that ends in signal over the best that does not
    float so_far = 0;
    for (std::size_t index = 0; index < decisions.size(); ++index) {
        const Step& step = decisions[index].step;
        so_far = std::clamp(so_far, -presence_change_cost, presence_change_cost) + step.score -
                 noise_fit * static_cast<float>(step.length);
        lead[index] = so_far;
    }
    bool present = so_far > 0;
    for (std::size_t index = decisions.size(); index-- > 0;) {
        present = std::abs(lead[index]) > presence_change_cost ? lead[index] > 0 : present;
        decisions[index].heard = present && decisions[index].step.value != Step::no_symbol;
    }
}

} // namespace

struct Decider::Measure {
    float start = 0;
    std::array<float, most_cells> cells{}; ///< Their means, as if the symbol started high.
    float count = 0;
    float match = 0;   ///< Their sum, each with the sign that it should have.
    float residue = 0; ///< Their squared distance from the symbol at its best-fitting level.
};

Decider::Decider(const LineCode& code) {
    for (const Shape& shape : code.shapes) {
        const double units = units_.emplace_back(units_of(shape));
        Pattern& pattern = patterns_.emplace_back(Pattern{{0}, std::vector<std::vector<float>>(code.shapes.size())});
        double start = 0;
        for (const double level : shape) {
            const long cells = std::lround(level);
            const double width = level / static_cast<double>(cells);
            for (long cell = 0; cell < cells; ++cell, start += width) {
                pattern.edges.push_back(static_cast<float>((start + width) / units));
                for (std::size_t value = 0; value < code.shapes.size(); ++value) {
                    pattern.levels[value].push_back(level_at(code.shapes[value], start + width / 2));
                }
            }
        }
    }
}

Decider::Measure Decider::measure(FloatView sums, const Step& step) const {
    const Pattern& pattern = patterns_[step.value];
    const std::vector<float>& levels = pattern.levels[step.value];
    const auto body = static_cast<float>(step.body);
    const float scale = (step.starts_low ? -1.0F : 1.0F) * static_cast<float>(levels.size()) / body;
    const auto at = [&](float start) {
        Measure measured{.start = start, .count = static_cast<float>(levels.size())};
        float before = sum_at(sums, start);
        for (std::size_t cell = 0; cell < levels.size(); ++cell) {
            const float after = sum_at(sums, start + body * pattern.edges[cell + 1]);
            measured.cells.at(cell) = (after - before) * scale;
            measured.match += measured.cells[cell] * levels[cell];
            measured.residue += measured.cells[cell] * measured.cells[cell];
            before = after;
        }
        measured.residue = std::max(0.0F, measured.residue - measured.match * measured.match / measured.count);
        return measured;
    };
    const auto start = static_cast<float>(step.start);
    const float early = at(start - 1).match;
    const float late = at(start + 1).match;
    const float curvature = 2 * at(start).match - early - late;
    constexpr float most_shift = 0.7F;
    return at(start + (curvature > 0 ? std::clamp((late - early) / (2 * curvature), -most_shift, most_shift) : 0));
}

void Decider::judge(Decision& decision, const Measure& measured, float amplitude, float noise) const {
    const Pattern& pattern = patterns_[decision.step.value];
    const auto distance = [&](std::size_t value) {
        float total = noise_belief * noise;
        for (std::size_t cell = 0; cell < pattern.levels[value].size(); ++cell) {
            const float miss = measured.cells[cell] - amplitude * pattern.levels[value][cell];
            total += miss * miss;
        }
        return total;
    };
    const auto chosen = static_cast<std::size_t>(decision.step.value);
    std::size_t rival = chosen == 0 ? 1 : 0;
    for (std::size_t value = rival + 1; value < patterns_.size(); ++value) {
        rival = value != chosen && distance(value) < distance(rival) ? value : rival;
    }
    float confidence = (noise_belief + measured.count) / 2 * std::log(distance(rival) / distance(chosen));
    if (confidence < 0 && units_[rival] == units_[chosen] &&
        pattern.levels[rival].back() == pattern.levels[chosen].back()) {
        decision.step.value = static_cast<int>(rival);
        confidence = -confidence;
    }
    constexpr Confidence mere_guess = 0.01F;
    decision.confidence = std::clamp(confidence, mere_guess, full_confidence);
}

std::vector<Decision> Decider::decide(FloatView sums, std::span<const Step> path, float& noise_colour) const {
    std::vector<Decision> decisions(path.size());
    std::transform(path.begin(), path.end(), decisions.begin(),
                   [](const Step& step) { return Decision{.step = step, .start = static_cast<float>(step.start)}; });
    mark_heard(decisions);

    std::vector<Decision*> heard;
    std::vector<Measure> measures;
    Floats counts;
    Floats matches;
    Floats residues;
    for (Decision& decision : decisions) {
        if (decision.heard) {
            const Measure& measured = measures.emplace_back(measure(sums, decision.step));
            decision.start = measured.start;
            heard.push_back(&decision);
            counts.push_back(measured.count);
            matches.push_back(measured.match);
            residues.push_back(measured.residue);
        }
    }
    if (heard.empty()) {
        return decisions;
    }
    const auto reach = static_cast<std::size_t>(noise_reach_cells * counts.size() / running_sum(counts).back());
    counts = moving_mean(counts, reach);
    matches = moving_mean(matches, reach);
    residues = moving_mean(residues, reach);

    constexpr float least_noise = 1e-3F;
    constexpr float most_colour = 9;
    float colour_total = 0;
    for (std::size_t index = 0; index < heard.size(); ++index) {
        const float amplitude = matches[index] / counts[index];
        const float noise = std::max(residues[index] / (counts[index] - 1), least_noise);
        // The noise that counts lies along the cells in which this symbol differs from the next in the code.
        const Pattern& pattern = patterns_[heard[index]->step.value];
        const std::vector<float>& own = pattern.levels[heard[index]->step.value];
        const std::vector<float>& other = pattern.levels[(heard[index]->step.value + 1) % patterns_.size()];
        float miss = 0;
        float differing = 0;
        for (std::size_t cell = 0; cell < own.size(); ++cell) {
            miss += own[cell] != other[cell] ? measures[index].cells[cell] * own[cell] - amplitude : 0;
            differing += own[cell] != other[cell] ? 1 : 0;
        }
        colour_total += std::min(miss * miss / (std::max(differing, 1.0F) * noise), most_colour);
        judge(*heard[index], measures[index], amplitude, noise * std::max(noise_colour, 1.0F));
    }
    constexpr float remembered_symbols = 400;
    noise_colour = (noise_colour * remembered_symbols + colour_total) / (remembered_symbols + heard.size());
    return decisions;
}

Floats Decider::rebuild(std::span<const Decision> decisions, FloatView equalized) const {
    Floats power(equalized.size());
    std::transform(equalized.begin(), equalized.end(), power.begin(), [](float point) { return point * point; });
    power = moving_mean(power, 12 * points_per_unit);
    Floats slope(equalized.size() + 2);
    const auto add_edge = [&](float at, float height) {
        const auto whole = static_cast<int>(at);
        slope[whole] += height * (1 - (at - static_cast<float>(whole)));
        slope[whole + 1] += height * (at - static_cast<float>(whole));
    };
    for (std::size_t index = 0; index < decisions.size(); ++index) {
        const Decision& decision = decisions[index];
        if (!decision.heard) {
            continue;
        }
        const Step& step = decision.step;
        const Pattern& pattern = patterns_[step.value];
        const float amplitude = std::sqrt(power[step.start + step.body / 2]) * (step.starts_low ? -1.0F : 1.0F);
        float level = 0;
        for (std::size_t cell = 0; cell + 1 < pattern.edges.size(); ++cell) {
            const float next = amplitude * pattern.levels[step.value][cell];
            add_edge(decision.start + static_cast<float>(step.body) * pattern.edges[cell], next - level);
            level = next;
        }
        const bool followed = index + 1 < decisions.size() && decisions[index + 1].heard;
        add_edge(followed ? decisions[index + 1].start : decision.start + static_cast<float>(step.length), -level);
    }
    const Floats wave = running_sum(slope);
    return {wave.begin() + 1, wave.begin() + 1 + std::ssize(equalized)};
}

} // namespace vz::signal
