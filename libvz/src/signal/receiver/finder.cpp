#include "signal/receiver/finder.hpp"

#include "signal/crossings.hpp"
#include "signal/demodulator/clicks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

namespace vz::signal {
namespace {

constexpr double least_unit_samples = 1.02;
/// The slowest code needs this much sound before a frame's end.
constexpr double longest_frame_seconds = 0.4;
/// A probe is trained if it scores more than an error of the model could, and this share of the best one's score.
constexpr float rival_share = 0.4F;
constexpr int most_locks_trained = 5;
// The merit of a lock is in nats for each unit.
constexpr double locking_merit = 0.45;
constexpr double clear_lead = 0.05;
constexpr double plain_lead = 0.7;
constexpr float harmonics_weight = 0.4F;
constexpr float dubbed_cost = 0.5F;
constexpr float handicap_weight = 0.7F;

/// The lines in a code's spectrum, the short tone's frequency being 1.
std::vector<double> lines_of(const LineCode& code) {
    std::vector<double> lines;
    const double units = units_of(code.shapes[0]);
    if (std::ranges::all_of(code.shapes, [&](const Shape& one) { return units_of(one) == units; })) {
        for (int harmonic = 1; 2 * harmonic <= units; ++harmonic) {
            lines.push_back(2 * harmonic / units);
        }
    }
    for (const Shape& shape : code.shapes) {
        if (shape.front() == shape.back() && shape.front() < 3) {
            lines.push_back(1 / shape.front());
        }
    }
    return lines;
}

/// The units, in samples, at which the code would have one of these tones.
std::vector<double> units_for(const LineCode& code, std::span<const Tone> tones, double rate) {
    std::vector<double> units;
    for (const Tone& tone : tones) {
        for (const double line : lines_of(code)) {
            const double unit = rate * line / (2 * tone.hertz);
            if (unit >= least_unit_samples && runs_at(code, unit / rate) &&
                std::ranges::none_of(units, [&](double known) { return is_near(unit, known, 0.035); })) {
                units.push_back(unit);
            }
        }
    }
    return units;
}

/// The log odds of a lock against noise, for each `unit` samples, mostly within the band of a code with that unit,
/// which is no shorter than its own.
double merit_of(const Lock& lock, double unit) {
    const double band = band_bins * lock.unit / unit;
    // That code's grid holds nothing above this.
    const auto bins = static_cast<std::size_t>(channel_bins * (lock.unit / unit));
    const Powers gains = lock.channel.likelihood_gain();
    double gain = 0;
    for (std::size_t bin = 1; bin < bins; ++bin) {
        // A response fitted to one frame explains some of mere noise.
        gain +=
            std::clamp<double>(band - static_cast<double>(bin), harmonics_weight, 1) * (gains[bin] - 2 * model_error);
    }
    return (gain * points_per_unit / segment_points - lock.cost) * unit / lock.unit;
}

/// At twice the speed a code draws the edges more finely, so two locks are compared in the band of the slower.
double lead_of(const Lock& lock, const Lock& rival, double rate) {
    const double unit = std::max(lock.unit, rival.unit);
    return merit_of(lock, unit) - merit_of(rival, unit) + nats_of_fit * (lock.fit - rival.fit) + prior_of(lock, rate) -
           prior_of(rival, rate);
}

/// Symbols of several lengths in random order have no tone in their spectrum, but their shortest cycles still agree.
std::optional<Tone> shortest_cycles(const Sound& frame) {
    constexpr std::size_t fewest_cycles = 16;
    const Range range = range_of(frame.samples);
    const Crossings edges =
        find_crossings(frame.samples, {range.centre() - range.swing() / 10, range.centre() + range.swing() / 10});
    Floats cycles;
    for (std::size_t at = 2; at < edges.at.size(); ++at) {
        cycles.push_back(static_cast<float>(edges.at[at] - edges.at[at - 2]));
    }
    const float limit = 1.2F * range_of(cycles).lowest + 1;
    std::erase_if(cycles, [limit](float cycle) { return cycle > limit; });
    if (cycles.size() < fewest_cycles) {
        return std::nullopt;
    }
    return Tone{frame.rate * static_cast<double>(cycles.size()) / running_sum(cycles).back()};
}

} // namespace

float prior_of(const Lock& lock, double rate) {
    const double speed = lock.code->unit_seconds * rate / lock.unit;
    const bool is_dubbed = speed < 0.67 || speed > std::max(1.5, 0.7 * lock.code->fastest);
    // An imitation can come through a fairly plain channel, but never through a quite plain one.
    const float plainness = lock.channel.plainness();
    return plainness * plainness * plainness - (is_dubbed ? dubbed_cost : 0);
}

Finder::Finder(std::span<const LineCode* const> codes, double rate) : rate_(rate), detector_(rate) {
    for (const LineCode* code : codes) {
        demodulators_.emplace_back(*code);
    }
}

const Demodulator& Finder::demodulator(const LineCode& code) const {
    return *std::ranges::find_if(demodulators_, [&](const Demodulator& one) { return &one.code() == &code; });
}

std::vector<Demodulator::Probe> Finder::probe_all(const Demodulator::Frame& frame, const Known& known) const {
    std::vector<Tone> clues = detector_.clues();
    if (const std::optional<Tone> tone = shortest_cycles(frame.sound.between(frame.end - frame_samples(), frame.end))) {
        clues.push_back(*tone);
    }
    // A leader gives the right tone even to a lock in the wrong code, and repeated bytes after it may show none.
    if (known.lock != nullptr && !known.confirmed) {
        clues.push_back({rate_ / (2 * known.lock->unit)});
    }
    const std::size_t attempt = detector_.searches_of_this_sound();
    std::vector<Demodulator::Probe> locks;
    for (const Demodulator& one : demodulators_) {
        for (const double unit : units_for(one.code(), clues, rate_)) {
            locks.push_back(one.probe(frame, unit, 0));
            if (attempt % 4 != 0) {
                locks.push_back(one.probe(frame, unit, attempt));
            }
        }
    }
    std::ranges::stable_sort(locks, std::greater(), &Demodulator::Probe::score);
    const float least_score = locks.empty() ? 0 : std::max(model_error / 2, rival_share * locks.front().score);
    std::erase_if(locks, [&](const Demodulator::Probe& probe) { return probe.score < least_score; });
    locks.resize(std::min<std::size_t>(locks.size(), most_locks_trained));
    return locks;
}

bool Finder::is_strictest(const Lock& lock) const {
    return std::ranges::none_of(demodulators_, [&](const Demodulator& one) {
        return runs_at(one.code(), lock.unit / rate_) && handicap_of(one.code()) < handicap_of(*lock.code);
    });
}

/// A signal in one code is often valid in a looser one too. On the same evidence, the stricter loses nothing if it is
/// right.
Lock Finder::strictest_for(const Demodulator::Frame& frame, const Lock& lock) const {
    std::vector<const Demodulator*> codes{&demodulator(*lock.code)};
    for (const Demodulator& one : demodulators_) {
        if (&one.code() != lock.code && runs_at(one.code(), lock.unit / rate_)) {
            codes.push_back(&one);
        }
    }
    Floats scores = Demodulator::scores_of(codes, frame, lock);
    for (std::size_t at = 0; at < scores.size(); ++at) {
        scores[at] -= handicap_weight * handicap_of(codes[at % codes.size()]->code()) * std::abs(scores[at]);
    }
    const std::size_t chosen = std::ranges::max_element(scores) - scores.begin();
    const Demodulator& best = *codes[chosen % codes.size()];
    Lock other = lock;
    other.channel = lock.channel.turned(chosen < codes.size() ? 0 : std::numbers::pi_v<float>);
    other.code = &best.code();
    return other.code == lock.code ? lock : best.train(frame, other).value_or(lock);
}

std::optional<Lock> Finder::search(const Sound& sound, double position, const Known& known) {
    const double end = position + frame_samples();
    const Sound part = sound.between(end - longest_frame_seconds * rate_, end + margin_samples());
    Floats samples(part.samples.begin(), part.samples.end());
    remove_spikes(samples, rate_);
    const Demodulator::Frame frame{{samples, part.first, rate_}, end, 1.25 * frame_samples()};

    std::optional<Lock> best;
    double lead = 0;
    const auto consider = [&](const Lock& start) {
        const std::optional<Lock> lock = demodulator(*start.code).train(frame, start);
        if (lock && runs_at(*lock->code, lock->unit / rate_) && merit_of(*lock, lock->unit) > locking_merit &&
            (!best || lead_of(*lock, *best, rate_) > lead)) {
            best = lock;
            lead = &start != known.lock ? 0 : start.channel.plainness() > quite_plain ? plain_lead : clear_lead;
        }
    };
    if (known.lock != nullptr) {
        consider(*known.lock);
    }
    if (!best && known.reading) {
        return std::nullopt;
    }
    const float plain_enough = known.confirmed ? quite_plain * known.lock->channel.plainness() : quite_plain;
    if (!best || best->fit < ample_fit || best->channel.plainness() < plain_enough) {
        for (const Demodulator::Probe& probe : probe_all(frame, known)) {
            consider(probe.lock);
            if (best && best->fit > ample_fit && best->channel.plainness() > quite_plain) {
                break;
            }
        }
    }
    if (best && (best->fit < ample_fit || !is_strictest(*best))) {
        best = strictest_for(frame, *best);
    }
    // A chord can be read as a repeated byte, but only through a strange channel.
    if (best && !best->on_data && best->channel.plainness() < 0.5F &&
        (!known.confirmed || !is_same_signal(*best, *known.lock))) {
        best.reset();
    }
    detector_.note_search(best && best->on_data);
    return best;
}

} // namespace vz::signal
