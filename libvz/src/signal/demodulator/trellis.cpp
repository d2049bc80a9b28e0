#include "signal/demodulator/trellis.hpp"

#include "signal/demodulator/grid.hpp"
#include "signal/simd.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace vz::signal {
namespace {

/// Machines draw out a symbol's last level while they fetch the next byte.
constexpr int most_drawn_out_points = 2;
/// For one point in a symbol of one unit. Longer symbols stretch more readily, by the square root of their length.
constexpr float stretch_cost = 3;
constexpr float known_speed_strictness = 1.6F;
/// To go on with a gap, as a multiple of what symbols cost. Where there is no signal is settled later.
constexpr float gap_share = 2.0F;
/// A symbol with less than this share of the other's energy is too much like a gap for one to be told from it.
constexpr float gap_weak = 0.6F;
/// Gaps of eight lengths let the path resume anywhere.
constexpr int shortest_gap = 8;
constexpr std::size_t most_memory = 16;
constexpr std::size_t most_states = 10;
constexpr float impossible = -1e9F;

} // namespace

Trellis::Trellis(const LineCode& code) : polarities_(code.either_polarity ? 2 : 1) {
    memory_ = most_memory;
    for (std::size_t value = 0; value < code.shapes.size(); ++value) {
        add_kind(static_cast<int>(value), log_of(static_cast<double>(code.shapes.size())), code.shapes[value], true);
        memory_ = std::min<std::size_t>(memory_, moves_[kinds_.back().first_move].length);
    }
    // A steady tone need not be a whole number of symbols long: it may have an odd level over, or an odd cycle.
    const bool by_levels = std::ranges::any_of(code.shapes, [](const Shape& shape) { return shape.size() == 1; });
    if (Shape tone = code.shapes.back(); by_levels || tone.size() == 4) {
        tone.resize(tone.size() * 3 / 2, 1);
        // That leaves the pattern and returns to it. Were it cheaper, a wandering notch would pass for one.
        add_kind(static_cast<int>(code.shapes.size()) - 1, 2 * break_cost, tone, false);
    }
    kinds_.push_back({.first_move = moves_.size(), .end_move = moves_.size() + shortest_gap, .shortest = shortest_gap});
    for (int length = shortest_gap; length < 2 * shortest_gap; ++length) {
        moves_.push_back({.length = length});
    }
    shortest_ = std::ranges::min(moves_, {}, &Move::length).length;
    longest_ = std::ranges::max(moves_, {}, &Move::length).length;
}

void Trellis::add_kind(int value, float cost, const Shape& shape, bool stretches) {
    const double units = units_of(shape);
    const double nominal = units * points_per_unit;
    const auto add = [&](int body, int extra) {
        const double miss = std::abs(body - nominal);
        Move move{.length = body + extra};
        move.stretch =
            static_cast<float>((miss + miss * miss / 4 + (extra > 0 ? 1 + extra / 2.0 : 0)) / std::sqrt(units));
        double reached = 0;
        for (const double level : shape) {
            reached += level;
            move.edges.at(++move.levels) = static_cast<int>(std::lround(reached / units * body));
        }
        move.edges.at(move.levels) += extra;
        moves_.push_back(move);
    };
    const int usual = static_cast<int>(std::lround(nominal));
    const int reach = stretches ? static_cast<int>(std::lround(nominal * timing_tolerance)) : 0;
    const std::size_t first = moves_.size();
    add(usual, 0);
    for (int step = 1; step <= reach; ++step) {
        add(usual - step, 0);
        add(usual + step, 0);
    }
    for (int extra = 1; stretches && extra <= most_drawn_out_points; ++extra) {
        add(usual, extra);
    }
    kinds_.push_back({value, cost, first, moves_.size(), usual - reach, static_cast<float>(nominal)});
}

/// One search. State `kind * polarities + 1` is that kind starting low.
class Trellis::Search {
public:
    Search(const Trellis& trellis, const Evidence& evidence, const MatchedFilter& filter, const Task& task)
        : trellis_(trellis), evidence_(evidence), task_(task), states_(trellis.kinds_.size() * trellis.polarities_),
          stride_(evidence.weight.size()), advance_(std::min<int>(trellis.shortest_, lane_count)),
          first_(task.start + boundary_slack + 1), entry_(states_ * stride_, impossible),
          exit_(states_ * stride_, impossible) {
        price(filter);
    }

    float best_score() {
        seed();
        trellis_.polarities_ == 2 ? vectorised([this] { sweep_forward<2>(); })
                                  : vectorised([this] { sweep_forward<1>(); });
        for (std::size_t state = 0; state < states_; ++state) {
            for (int point = last_ends(); point < task_.end; ++point) {
                if (const float score = row(exit_, state)[point] + outlook(point); score > best_) {
                    best_ = score;
                    best_end_ = {point, state};
                }
            }
        }
        return best_;
    }

    std::vector<Step> best_path() {
        best_score();
        return trace_back();
    }

    void add_margins(std::span<Step> path) {
        for (std::size_t state = 0; state < states_; ++state) {
            float* const after = row(exit_, state);
            for (int point = 0; point < static_cast<int>(stride_); ++point) {
                after[point] = point >= last_ends() && point < task_.end ? outlook(point) : impossible;
            }
        }
        trellis_.polarities_ == 2 ? vectorised([this] { sweep_back<2>(); }) : vectorised([this] { sweep_back<1>(); });
        for (Step& step : path) {
            const int centre = step.start + step.length / 2;
            float rival = impossible;
            for (std::size_t state = 0; state < states_; ++state) {
                const Kind& kind = kind_of(state);
                if (kind.value != Step::no_symbol && kind.value != step.value) {
                    const float* const through = row(entry_, state);
                    rival =
                        std::max(rival, *std::max_element(through + centre - kind.shortest - 1, through + centre + 1));
                }
            }
            step.margin = std::max(row(entry_, step.state)[step.start] - rival, 0.0F);
        }
    }

private:
    static constexpr int boundary_slack = points_per_unit;

    const Kind& kind_of(std::size_t state) const { return trellis_.kinds_[state / trellis_.polarities_]; }
    float sign_of(std::size_t state) const { return state % trellis_.polarities_ == 0 ? 1 : -1; }
    float* row(Floats& table, std::size_t state) const { return &table[state * stride_]; }
    int last_ends() const { return task_.end - trellis_.longest_; }

    /// The sum of x[i] overlap[i - j] y[j] for two moves, the second `distance` after the first, from their edges.
    static float overlap_of(const Move& first, const Move& second, int distance, FloatView box_energy) {
        const auto jump = [](const Move& move, int edge) {
            return static_cast<float>((edge % 2 == 0 ? 1 : -1) * (edge == 0 || edge == move.levels ? 1 : 2));
        };
        float total = 0;
        for (int i = 0; i <= first.levels && first.levels > 0; ++i) {
            for (int j = 0; j <= second.levels && second.levels > 0; ++j) {
                total -= jump(first, i) * jump(second, j) *
                         box_energy[std::abs(distance + second.edges[j] - first.edges[i])] / 2;
            }
        }
        return total;
    }

    void price(const MatchedFilter& filter) {
        const FloatView overlap = filter.overlap().subspan(filter.overlap().size() / 2);
        Floats box_energy(2 * trellis_.longest_ + 1);
        float growth = -overlap[0];
        for (std::size_t length = 1; length < box_energy.size(); ++length) {
            growth += length <= overlap.size() ? 2 * overlap[length - 1] : 0;
            box_energy[length] = box_energy[length - 1] + growth;
        }
        // What all boundaries share is spread over the symbol before them, so that changing weights affect it alike.
        const Move& tone = trellis_.moves_[trellis_.kinds_[1].first_move];
        const float usual_cross = overlap_of(tone, tone, tone.length, box_energy);
        const float strictness = stretch_cost * (task_.speed_known ? known_speed_strictness : 1);
        for (const Kind& kind : trellis_.kinds_) {
            const auto moves = std::span(trellis_.moves_).subspan(kind.first_move, kind.end_move - kind.first_move);
            float odds = 0;
            for (const Move& move : moves) {
                odds += exp_of(-strictness * move.stretch);
            }
            for (const Move& move : moves) {
                cost_.push_back(move.levels == 0 ? gap_share * cost_[0] * static_cast<float>(move.length) /
                                                       trellis_.kinds_[0].nominal
                                                 : kind.cost + strictness * move.stretch + log_of(odds));
                const float energy = move.levels == 0 ? 0 : overlap_of(move, move, 0, box_energy) / 2 + usual_cross;
                density_.push_back(energy / static_cast<float>(move.length));
            }
        }
        const float one = density_[trellis_.kinds_[0].first_move];
        const float other = density_[trellis_.kinds_[1].first_move];
        std::fill_n(density_.end() - shortest_gap, shortest_gap,
                    std::max(gap_weak * std::max(one, other) - std::min(one, other), 0.0F));
        for (std::size_t from = 0; from < states_; ++from) {
            const Move& first = trellis_.moves_[kind_of(from).first_move];
            for (std::size_t to = 0; to < states_; ++to) {
                const Move& second = trellis_.moves_[kind_of(to).first_move];
                const bool continues = sign_of(to) == (first.levels % 2 == 0 ? sign_of(from) : -sign_of(from));
                cross_[from][to] = sign_of(from) * sign_of(to) * overlap_of(first, second, first.length, box_energy) -
                                   (first.levels == 0 ? 0 : usual_cross);
                switch_cost_[from][to] = first.levels == 0    ? 0
                                         : !continues         ? -impossible
                                         : second.levels == 0 ? break_cost
                                                              : 0;
            }
        }
    }

    /// A path that covers fewer points has had less chance to score; this is about what it missed.
    float unread(int from, int to) const { return density_[0] * (evidence_.energy[to] - evidence_.energy[from]) / 2; }
    float outlook(int point) const { return unread(point, task_.end); }

    void seed() {
        const bool is_fixed = task_.on_boundary && !task_.any_phase;
        for (int point = task_.start - (is_fixed ? boundary_slack : trellis_.longest_); point < first_; ++point) {
            const auto miss = static_cast<float>(is_fixed ? std::abs(point - task_.start) : 0);
            for (std::size_t state = 0; state < states_; ++state) {
                row(entry_, state)[point] =
                    unread(task_.start, point) - miss * miss -
                    (task_.on_boundary && state + trellis_.polarities_ >= states_ ? break_cost : 0);
            }
        }
    }

    /// The correlation with a move that starts high at `start`, and its score but for that.
    template <typename Width, typename Value>
    [[gnu::always_inline]] void rate(std::size_t index, int start, Width width, Value& match, Value& rest) const {
        const Move& move = trellis_.moves_[index];
        const float* const sums = &evidence_.match[start];
        const float* const energy = &evidence_.energy[start];
        match = Value{};
        if (move.levels > 0) {
            Value inner{};
            for (int level = move.levels - 1; level > 0; --level) {
                inner = width(sums + move.edges[level]).lanes - inner;
            }
            const Value last = width(sums + move.length).lanes;
            match = 2 * inner - width(sums).lanes + (move.levels % 2 == 0 ? -last : last);
        }
        rest = density_[index] * (width(energy).lanes - width(energy + move.length).lanes) - cost_[index];
    }

    /// For each state, the best over the moves of its kind: from `scores` before them, or after them.
    template <std::size_t Polarities, bool Forward>
    [[gnu::always_inline]] void best_moves(Floats& scores, int point, std::array<Unaligned, most_states>& best) const {
        std::size_t state = 0;
        for (const Kind& kind : trellis_.kinds_) {
            Lanes high = Lanes{} + impossible;
            Lanes low = high;
            for (std::size_t move = kind.first_move; move < kind.end_move; ++move) {
                const int length = trellis_.moves_[move].length;
                const float* const other = row(scores, state) + (Forward ? point - length : point + length);
                Lanes match;
                Lanes rest;
                rate(move, Forward ? point - length : point, Eight{}, match, rest);
                const Lanes if_high = eight_at(other).lanes + rest + match;
                high = if_high > high ? if_high : high;
                if constexpr (Polarities == 2) {
                    const Lanes if_low = eight_at(other + stride_).lanes + rest - match;
                    low = if_low > low ? if_low : low;
                }
            }
            best[state++].lanes = high;
            if constexpr (Polarities == 2) {
                best[state++].lanes = low;
            }
        }
    }

    /// The best way from, or to, one of `others` across a boundary between symbols.
    template <bool Forward>
    [[gnu::always_inline]] void best_switch(const std::array<Unaligned, most_states>& others, std::size_t state,
                                            int point, Lanes& best) const {
        const Lanes weight = eight_at(&evidence_.weight[point]).lanes;
        best = Lanes{} + impossible;
        for (std::size_t other = 0; other < states_; ++other) {
            const std::size_t from = Forward ? other : state;
            const std::size_t to = Forward ? state : other;
            const Lanes score = others[other].lanes - cross_[from][to] * weight - switch_cost_[from][to];
            best = score > best ? score : best;
        }
    }

    // No move is shorter than the advance, so the lanes that count depend only on finished ones.
    template <std::size_t Polarities>
    [[gnu::always_inline]] void sweep_forward() {
        std::array<Unaligned, most_states> exits{};
        for (int point = first_; point < task_.end; point += advance_) {
            best_moves<Polarities, true>(entry_, point, exits);
            for (std::size_t state = 0; state < states_; ++state) {
                Lanes best;
                best_switch<true>(exits, state, point, best);
                eight_at(row(entry_, state) + point).lanes = best;
                eight_at(row(exit_, state) + point).lanes = exits[state].lanes;
            }
        }
    }

    /// Turns `exit_` into the best score after each point, and `entry_` into that of the best path through it.
    template <std::size_t Polarities>
    [[gnu::always_inline]] void sweep_back() {
        std::array<Unaligned, most_states> entries{};
        Floats onward(entry_.size(), impossible);
        for (int point = last_ends() - static_cast<int>(lane_count);
             point + static_cast<int>(lane_count) > task_.start - trellis_.longest_; point -= advance_) {
            best_moves<Polarities, false>(exit_, point, entries);
            for (std::size_t state = 0; state < states_; ++state) {
                Lanes best;
                best_switch<false>(entries, state, point, best);
                eight_at(row(exit_, state) + point).lanes = best;
                eight_at(row(onward, state) + point).lanes = entries[state].lanes;
            }
        }
        for_each_eight(entry_.size(),
                       [&](std::size_t at, auto width) { width(&entry_[at]).lanes += width(&onward[at]).lanes; });
    }

    std::vector<Step> trace_back() {
        int point = best_end_.first;
        std::size_t state = best_end_.second;
        std::vector<Step> path;
        path.reserve(stride_ / trellis_.memory_);
        while (point >= first_) {
            path.push_back(step_before(point, state));
            point = path.back().start;
            const auto score = [&](std::size_t from) {
                return row(exit_, from)[point] - cross_[from][state] * evidence_.weight[point] -
                       switch_cost_[from][state];
            };
            std::size_t before = 0;
            for (std::size_t from = 1; from < states_; ++from) {
                before = score(from) > score(before) ? from : before;
            }
            state = before;
        }
        std::ranges::reverse(path);
        return path;
    }

    Step step_before(int point, std::size_t state) {
        const Kind& kind = kind_of(state);
        const float wanted = row(exit_, state)[point];
        std::size_t chosen = kind.first_move;
        float best = 2 * impossible;
        // The usual lengths come first, and one that gives the known score ends the search.
        for (std::size_t move = kind.first_move; move < kind.end_move && best < wanted - 0.02F; ++move) {
            const int start = point - trellis_.moves_[move].length;
            float match = 0;
            float rest = 0;
            rate(move, start, One{}, match, rest);
            if (const float score = row(entry_, state)[start] + rest + sign_of(state) * match; score > best) {
                best = score;
                chosen = move;
            }
        }
        const int length = trellis_.moves_[chosen].length;
        return {kind.value, point - length, length, kind.nominal, cost_[chosen], 0, chosen, state, sign_of(state) < 0};
    }

    using Table = std::array<std::array<float, most_states>, most_states>;

    const Trellis& trellis_;
    const Evidence& evidence_;
    Task task_;
    std::size_t states_;
    std::size_t stride_;
    int advance_;
    int first_;
    Floats cost_;    ///< Of each move.
    Floats density_; ///< Half the energy of each move, for each of its points.
    Table cross_{};
    Table switch_cost_{};
    Floats entry_; ///< For each state and point, the best score of a path that begins that state there.
    Floats exit_;  ///< And of one that has just ended it.
    float best_ = 2 * impossible;
    std::pair<int, std::size_t> best_end_{last_ends(), 0};
};

std::vector<Step> Trellis::search(const Evidence& evidence, const MatchedFilter& filter, const Task& task) const {
    Search search(*this, evidence, filter, task);
    std::vector<Step> path = search.best_path();
    if (task.with_margins) {
        search.add_margins(path);
    }
    return path;
}

float Trellis::best_score(const Evidence& evidence, const MatchedFilter& filter, const Task& task) const {
    return Search(*this, evidence, filter, task).best_score();
}

Floats Trellis::wave_of(std::span<const Step> path, std::size_t points) const {
    // Each level is written too long, and the next one cuts it short.
    constexpr std::size_t longest_level = 3 * lane_count;
    Floats wave(points + longest_level);
    for (const Step& step : path) {
        const Move& move = moves_[step.move];
        float level = step.starts_low ? -1 : 1;
        for (int edge = 0; edge <= move.levels; ++edge, level = -level) {
            std::fill_n(&wave[step.start + move.edges[edge]], longest_level, edge < move.levels ? level : 0);
        }
    }
    wave.resize(points);
    return wave;
}

Range Trellis::power_range(const MatchedFilter& filter) const {
    Range range{-impossible, 0};
    for (const Kind& kind : kinds_) {
        if (kind.value == Step::no_symbol) {
            continue;
        }
        const Move& move = moves_[kind.first_move];
        std::vector<Step> run;
        for (int start = 0; start < move.length + 2 * static_cast<int>(memory_); start += move.length) {
            run.push_back({.start = start, .move = kind.first_move, .starts_low = move.levels * run.size() % 2 == 1});
        }
        const Floats output = filter.expected(wave_of(run, run.size() * move.length));
        const FloatView one = FloatView(output).subspan(memory_, move.length);
        const float power = dot(one, one) / static_cast<float>(move.length);
        range = {std::min(range.lowest, power), std::max(range.highest, power)};
    }
    return range;
}

} // namespace vz::signal
