// Costs are negative natural logarithms of probabilities, so they are on the scale of confidences.
#include "signal/serial/frame_trellis.hpp"

#include "signal/filters.hpp"

#include <algorithm>
#include <cmath>

namespace vz::signal {
namespace {

constexpr double impossible = 1e30;
/// Of a click, a slip or the start of junk. The last two also cost as much as the symbol at which they happen is sure.
constexpr float accident_cost = 8;
/// Random bits pass for a start and a stop bit one time in four.
constexpr float junk_bit_cost = 0.14F;
/// Junk is seldom read clearly. Ten firm bits of it still cost less than a wrong stop bit, so a low tone is junk.
constexpr float clear_junk_bit_cost = 1;

/// A writer that has kept its stride is likelier to have a firm start or stop bit misread than to break it.
constexpr float rarest_share = 2e-5F;
constexpr float commonest_pause = 0.3F;
constexpr float learning_rate = 0.1F;

constexpr std::size_t lookahead_bits = 32 * uart_frame_bits;
constexpr std::size_t batch_bits = 160 * uart_frame_bits;

/// Clicks make sure symbols wrong more often than their confidence says, so beyond their cost it counts for less.
constexpr float distrust = 4;

float cost_of_overruling(Confidence confidence) {
    return std::min(confidence, accident_cost + (confidence - accident_cost) / distrust);
}

Confidence confidence_of(double margin) {
    const double widened = std::max(margin, accident_cost + (margin - accident_cost) * distrust);
    return static_cast<Confidence>(std::clamp<double>(widened, 0, full_confidence));
}

double cheapest(const std::array<double, 3>& costs) {
    return std::min({costs[0], costs[1], costs[2]});
}

} // namespace

FrameTrellis::FrameTrellis(UartFormat format)
    : bit_slots_(format.symbols_per_bit), two_stop_share_(format.stop_bits > 1 ? 0.9F : 0.1F) {
    restart();
}

void FrameTrellis::restart() {
    nodes_.assign(1, Node{.before = {0, 0, 0}});
    forgotten_ = swept_ = undecided_ = 0;
}

void FrameTrellis::push(const Slot& slot) {
    const Confidence confidence = std::abs(slot.evidence);
    const float overruled = cost_of_overruling(confidence);
    Node& node = nodes_.back();
    node.slot = slot;
    (slot.evidence > 0 ? node.as_zero : node.as_one) = overruled;
    node.as_junk = junk_bit_cost / static_cast<float>(bit_slots_) +
                   clear_junk_bit_cost * std::min(confidence / firm_confidence, 1.0F);
    node.junk_edge = overruled;
    nodes_.push_back({.before = {impossible, impossible, impossible}});
}

bool FrameTrellis::ripe() const {
    return size() >= undecided_ + (batch_bits + lookahead_bits) * bit_slots_;
}

std::size_t FrameTrellis::end_of(std::size_t at, Length length) const {
    const bool slipped = length == symbol_lost || length == symbol_gained;
    const bool second_stop = slipped ? nodes_[at].two_stops_usual : length == two_stops;
    const std::size_t end = at + (uart_frame_bits + (second_stop ? 1 : 0)) * bit_slots_;
    return end + (length == symbol_gained ? 1 : 0) - (length == symbol_lost ? 1 : 0);
}

float FrameTrellis::bit_cost(std::size_t at, bool one) const {
    float cost = 0;
    for (std::size_t index = at; index < at + bit_slots_; ++index) {
        cost += one ? nodes_[index].as_one : nodes_[index].as_zero;
    }
    return cost;
}

void FrameTrellis::price_frames(std::size_t at) {
    const std::size_t stop = at + (uart_frame_bits - 1) * bit_slots_;
    float body = bit_cost(at, false);
    float weakest = 0;
    if (bit_slots_ == 1) {
        weakest = full_confidence;
        for (std::size_t index = at; index <= stop; ++index) {
            weakest = std::min(weakest, nodes_[index].as_zero + nodes_[index].as_one);
        }
    } else {
        for (std::size_t bit = at + bit_slots_; bit < stop; bit += bit_slots_) {
            body += std::min(bit_cost(bit, false), bit_cost(bit, true));
        }
    }
    nodes_[at].two_stops_usual = two_stop_share_ > 0.5F;
    nodes_[at].pause = pause_cost_;
    auto& frame = nodes_[at].frame;
    const float with_stop = body + bit_cost(stop, true);
    frame[one_stop] = with_stop + stop_cost_[one_stop];
    frame[two_stops] = with_stop + stop_cost_[two_stops] + bit_cost(stop + bit_slots_, true);
    for (const Length slipped : {symbol_lost, symbol_gained}) {
        frame[slipped] = body + accident_cost + weakest + bit_cost(end_of(at, slipped) - bit_slots_, true);
    }
}

void FrameTrellis::sweep_forward() {
    const std::size_t longest = (uart_frame_bits + 1) * bit_slots_ + 1;
    for (; swept_ + longest < nodes_.size(); ++swept_) {
        price_frames(swept_);
        const Node& node = nodes_[swept_];
        const Costs& from = node.before;
        Costs& next = nodes_[swept_ + 1].before;
        const double in_step = std::min(from[after_frame], from[idle]);
        next[idle] = node.as_one + std::min({from[after_frame] + node.pause, from[idle], from[junk] + node.junk_edge});
        next[junk] = node.as_junk + std::min(in_step + accident_cost + node.junk_edge, from[junk]);
        for (const Length length : {one_stop, two_stops, symbol_lost, symbol_gained}) {
            double& end = nodes_[end_of(swept_, length)].before[after_frame];
            end = std::min(end, cost_to_start(swept_) + node.frame[length]);
        }
    }
}

void FrameTrellis::sweep_back() {
    for (std::size_t at = swept_; at < nodes_.size(); ++at) {
        nodes_[at].after = {};
    }
    for (std::size_t at = swept_; at-- > 0;) {
        Node& node = nodes_[at];
        double by_frame = impossible;
        for (const Length length : {one_stop, two_stops, symbol_lost, symbol_gained}) {
            by_frame = std::min(by_frame, node.frame[length] + nodes_[end_of(at, length)].after[after_frame]);
        }
        const double by_idle = node.as_one + nodes_[at + 1].after[idle];
        const double by_junk = node.as_junk + nodes_[at + 1].after[junk];
        node.after[after_frame] = std::min({by_frame, by_idle + node.pause, by_junk + accident_cost + node.junk_edge});
        node.after[idle] = std::min({by_frame, by_idle, by_junk + accident_cost + node.junk_edge});
        node.after[junk] = std::min(std::min(by_frame, by_idle) + node.junk_edge, by_junk);
    }
}

double FrameTrellis::best_of_all() const {
    double best = impossible;
    for (std::size_t at = swept_; at < nodes_.size(); ++at) {
        best = std::min(best, cheapest(nodes_[at].before));
    }
    return best;
}

double FrameTrellis::cost_to_start(std::size_t at) const {
    const Costs& from = nodes_[at].before;
    return std::min({from[after_frame], from[idle], from[junk] + nodes_[at].junk_edge});
}

double FrameTrellis::through_frame(std::size_t at, Length length) const {
    return cost_to_start(at) + nodes_[at].frame[length] + nodes_[end_of(at, length)].after[after_frame];
}

/// The cheapest way in which the middle of the frame at `at` belongs to something that gives other bits.
double FrameTrellis::best_rival(std::size_t at) const {
    const std::size_t middle = at + uart_frame_bits / 2 * bit_slots_;
    const Node& past_middle = nodes_[middle + 1];
    double rival = std::min(past_middle.before[idle] + past_middle.after[idle],
                            past_middle.before[junk] + past_middle.after[junk]);
    const std::size_t harmless_shift = (bit_slots_ - 1) / 2;
    for (const Length length : {one_stop, two_stops, symbol_lost, symbol_gained}) {
        const bool same_bits = length == one_stop || length == two_stops || harmless_shift > 0;
        for (std::size_t other = middle - std::min(middle, (uart_frame_bits + 1) * bit_slots_); other <= middle;
             ++other) {
            const bool differs = !same_bits || other + harmless_shift < at || other > at + harmless_shift;
            if (differs && end_of(other, length) > middle) {
                rival = std::min(rival, through_frame(other, length));
            }
        }
    }
    return rival;
}

void FrameTrellis::learn_habits(std::size_t at) {
    const Length length = through_frame(at, two_stops) < through_frame(at, one_stop) ? two_stops : one_stop;
    const Node& next = nodes_[end_of(at, length)];
    const bool pauses = next.slot.evidence > accident_cost / 2;
    two_stop_share_ += learning_rate * (static_cast<float>(length == two_stops || pauses) - two_stop_share_);
    pause_share_ += learning_rate * (static_cast<float>(pauses) - pause_share_);
}

void FrameTrellis::price_habits() {
    const float share = std::clamp(two_stop_share_, rarest_share, 1 - rarest_share);
    const float likelier = std::max(share, 1 - share);
    stop_cost_ = {log_of(likelier / (1 - share)), log_of(likelier / share)};
    pause_cost_ = -log_of(std::clamp(pause_share_, rarest_share, commonest_pause));
}

std::vector<Frame> FrameTrellis::decide(bool to_the_end) {
    if (undecided_ == 0) {
        // The first frames are read twice: once to learn the writer's habits, and once in the light of them.
        find_frames(to_the_end);
        for (std::size_t at = 1; at < nodes_.size(); ++at) {
            nodes_[at].before.fill(impossible);
        }
        swept_ = undecided_ = 0;
    }
    return find_frames(to_the_end);
}

std::vector<Frame> FrameTrellis::find_frames(bool to_the_end) {
    price_habits();
    sweep_forward();
    sweep_back();

    constexpr double rounding = 1e-3;
    const std::size_t held_back = (to_the_end ? uart_frame_bits : lookahead_bits) * bit_slots_;
    const double best = best_of_all();
    std::vector<Frame> frames;
    std::size_t at = undecided_ - forgotten_;
    while (at + held_back < swept_) {
        const double usual = std::min(through_frame(at, one_stop), through_frame(at, two_stops));
        const double any = std::min({usual, through_frame(at, symbol_lost), through_frame(at, symbol_gained)});
        if (any > best + rounding) {
            ++at;
            continue;
        }
        const std::size_t stop = at + (uart_frame_bits - 1) * bit_slots_;
        frames.push_back(
            {.first = forgotten_ + at,
             .confidence = confidence_of(best_rival(at) - (bit_slots_ == 1 ? usual : any)),
             .bits_fit = bit_cost(at, false) < bit_cost(at, true) && bit_cost(stop, true) < bit_cost(stop, false)});
        learn_habits(at);
        at = stop;
    }
    undecided_ = forgotten_ + at;
    return frames;
}

void FrameTrellis::forget() {
    const std::size_t decided = undecided_ - forgotten_;
    const std::size_t count = decided - std::min(decided, uart_frame_bits * bit_slots_);
    nodes_.erase(nodes_.begin(), nodes_.begin() + static_cast<std::ptrdiff_t>(count));
    forgotten_ += count;
    swept_ -= count;
}

} // namespace vz::signal
