// The demodulator's work for the finder: a lock from one frame, with nothing known of the channel.
#include "signal/demodulator/clicks.hpp"
#include "signal/demodulator/demodulator.hpp"

#include <algorithm>
#include <functional>
#include <numbers>

namespace vz::signal {
namespace {

constexpr int fewest_frame_points = 2048;

Grid frame_grid(const Demodulator::Frame& frame, double unit) {
    const int units = std::clamp(static_cast<int>(frame.samples / unit), fewest_frame_points / points_per_unit,
                                 2 * fewest_frame_points / points_per_unit);
    return even_grid(frame.end - units * unit, unit, lead_points + units * points_per_unit + tail_points);
}

} // namespace

Demodulator::Probe Demodulator::probe(const Frame& frame, double unit, std::size_t attempt) const {
    // A start from which training fails is not tried twice in a row.
    const float first_turn = static_cast<float>(attempt / 2 % 2) * std::numbers::pi_v<float> / 4;
    Floats points = points_on(frame.sound, frame_grid(frame, unit));
    blank_clicks(points, points, longest_cycle_points_);
    const Channel guess = Channel::guessed(points, attempt % 2 == 1, attempt % 3 == 2);
    const Trellis::Task task{.start = lead_points, .end = static_cast<int>(points.size()) - tail_points};
    Probe best{{.code = code_, .unit = unit}};
    for (const int quarter : {0, 1}) {
        const Channel turned = guess.turned(first_turn + static_cast<float>(quarter) * std::numbers::pi_v<float> / 2);
        const MatchedFilter filter(turned, trellis_.memory());
        const Floats output = filter.apply(points);
        Evidence evidence = Levels::guessed(output, trellis_.power_range(filter), filter).evidence(output);
        for (const float half : {0.0F, std::numbers::pi_v<float>}) {
            if (half > 0 && code_->either_polarity) {
                break;
            }
            if (half > 0) {
                std::ranges::transform(evidence.match, evidence.match.begin(), std::negate());
            }
            const float score = trellis_.best_score(evidence, filter, task) / static_cast<float>(task.end - task.start);
            if (score > best.score) {
                best.lock.channel = turned.turned(half);
                best.score = score;
            }
        }
    }
    return best;
}

Floats Demodulator::scores_of(std::span<const Demodulator* const> codes, const Frame& frame, const Lock& lock) {
    const Demodulator& own = *codes.front();
    const Grid even = frame_grid(frame, lock.unit);
    Pass pass = own.run(frame.sound, even, lock.channel, {}, true);
    pass = own.run(frame.sound, own.regrid(pass, lock.unit), lock.channel, {}, true);
    const MatchedFilter filter(lock.channel, 2 * points_per_unit);
    const Floats output = filter.apply(pass.points);
    Evidence evidence = Levels::guessed(output, own.trellis_.power_range(filter), filter).evidence(output);
    Floats scores;
    for (const bool inverted : {false, true}) {
        for (const Demodulator* code : codes) {
            const Trellis::Task task{.start = lead_points, .end = static_cast<int>(output.size()) - tail_points};
            scores.push_back(inverted && (code->code().either_polarity || !own.code().either_polarity)
                                 ? 0
                                 : code->trellis_.best_score(evidence, filter, task));
        }
        std::ranges::transform(evidence.match, evidence.match.begin(), std::negate());
    }
    return scores;
}

std::optional<Lock> Demodulator::train(const Frame& frame, Lock lock) const {
    Grid grid = frame_grid(frame, lock.unit);
    for (int round = 1;; ++round) {
        const bool last = round == most_rounds;
        Pass pass = run(frame.sound, grid, lock.channel, {.speed_known = round > 2, .with_margins = last}, true);
        // Until the channel has been learnt, even true symbols may fit no better than noise.
        for (std::size_t at = 0; round <= 2 && at < pass.path.size(); ++at) {
            pass.present[at] = pass.path[at].value != Step::no_symbol;
        }
        std::vector<Symbol> symbols = pass.symbols(0, pass.path.size(), 1);
        if (!uses_every_symbol(*code_, symbols)) {
            return std::nullopt;
        }
        learn(pass, lock.channel, 0);
        lock.channel.centre(2 * points_per_unit);
        grid = regrid(pass, lock.unit);
        if (last) {
            float cost = 0;
            for (std::size_t at = 0; at < pass.path.size(); ++at) {
                cost += pass.counted_cost(at);
            }
            const auto points = static_cast<float>(pass.path.back().end() - pass.path.front().start);
            lock.unit = (grid.back() - grid.front()) * points_per_unit / static_cast<double>(pass.points.size());
            lock.cost = cost / points * points_per_unit;
            lock.fit = pass.patch_of(0, pass.path.size()).fit;
            lock.on_data = is_irregular(symbols);
            lock.inverted = lock.channel.inverts();
            if (has_too_many_zeros(*code_, symbols)) {
                return std::nullopt;
            }
            std::erase_if(symbols, [](const Symbol& symbol) { return symbol.confidence < firm_confidence / 3; });
            return uses_every_symbol(*code_, symbols) ? std::optional(lock) : std::nullopt;
        }
    }
}

} // namespace vz::signal
