#include "signal/finder.hpp"

#include "signal/slicer.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace vz::signal {
namespace {

constexpr double lowest_tone_hertz = 350;
constexpr double highest_tone_hertz = 8000;
constexpr double least_unit_samples = 1.02;
constexpr float promising_merit = 0.6F;
constexpr float locking_merit = 0.75F;
constexpr std::size_t most_locks_trained = 5;

bool is_near(double a, double b, double share) {
    return std::abs(a - b) <= share * b;
}

/// The lines in a code's spectrum, the short tone's frequency being 1.
std::vector<double> lines_of(const LineCode& code) {
    std::vector<double> lines;
    const double units = units_of(code.shapes[0]);
    if (std::all_of(code.shapes.begin(), code.shapes.end(), [&](const Shape& one) { return units_of(one) == units; })) {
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
                std::none_of(units.begin(), units.end(), [&](double known) { return is_near(unit, known, 0.035); })) {
                units.push_back(unit);
            }
        }
    }
    return units;
}

/// Whatever starts in such a frame has a leader that the next one will show.
bool begins_in_silence(const Sound& frame) {
    constexpr float silent_share = 0.02F;
    return range_of(frame.samples.first(frame.samples.size() / 16)).swing() <=
           silent_share * range_of(frame.samples).swing();
}

float merit_of(const Lock& lock) {
    return lock.fit - handicap_of(*lock.code);
}

bool is_better(const Lock& a, const Lock& b) {
    return merit_of(a) > merit_of(b);
}

/// With a plain filter, and also with one that evens out the spectrum if a dull head or a whistle has left it uneven.
Lock glance_at(const Demodulator& demodulator, const Resampler& sound, const Sound& frame, const Spectrum& spectrum,
               double unit) {
    const auto through = [&](const std::function<double(double)>& gain) {
        return demodulator.glance(sound, frame, unit, Equalizer::shaped(0, gain),
                                  Equalizer::shaped(std::numbers::pi / 2, gain));
    };
    const double short_hertz = frame.rate / (2 * unit);
    const auto power = [&](double from, double to) {
        return spectrum.mean_power(from * short_hertz, to * short_hertz) + 1e-30;
    };
    const Lock plain = through([](double) { return 1.0; });
    const double high = power(0.8, 1.2);
    const double low = power(0.3, 0.7);
    constexpr double uneven_ratio = 4;
    if (std::max({high, low, power(1.2, 1.8), power(0.15, 0.3)}) < uneven_ratio * std::min(high, low)) {
        return plain;
    }
    const double weaker = std::min(high, low);
    const Lock evened =
        through([&](double at) { return std::sqrt(weaker / std::max(power(at - 0.17, at + 0.17), weaker)); });
    return evened.fit > plain.fit ? evened : plain;
}

} // namespace

Finder::Finder(std::span<const LineCode* const> codes, double rate)
    : codes_(codes.begin(), codes.end()), analyser_(rate) {
    for (const LineCode* code : codes) {
        demodulators_.emplace_back(*code);
    }
}

const Demodulator& Finder::demodulator(const LineCode& code) const {
    return demodulators_.at(std::find(codes_.begin(), codes_.end(), &code) - codes_.begin());
}

std::optional<double> Finder::tone_start() const {
    return last_position_ - tone_end_ < 3 * frame_samples() ? std::optional(tone_start_) : std::nullopt;
}

void Finder::note_tone(double position) {
    if (position - tone_end_ > 2 * frame_samples()) {
        tone_start_ = std::max(0.0, position - frame_samples());
    }
    tone_end_ = position + frame_samples();
}

/// Data often follows a steady tone and is brief, so a change in one is searched at once. Other sound is sampled.
bool Finder::worth_a_search(const Spectrum& spectrum, std::span<const Tone> tones, double position) {
    constexpr double frames_between_searches = 3.5;
    const bool follows = position - last_position_ < 1.5 * frame_samples();
    const bool same_pitch =
        follows && !tones.empty() && !last_tones_.empty() && is_near(tones[0].hertz, last_tones_[0].hertz, 0.03);
    // A few long cycles barely weaken the tone, but they show an octave below it.
    const double undertone = tones.empty() ? 0 : spectrum.mean_power(0.35 * tones[0].hertz, 0.65 * tones[0].hertz);
    const bool stirs = undertone > 2 * std::exchange(last_undertone_power_, undertone);
    const bool steady = same_pitch && !stirs && is_near(tones[0].power, last_tones_[0].power, 0.25);
    if (steady) {
        note_tone(position);
    }
    const bool after_tone = !steady && position - tone_end_ < 1.5 * frame_samples();
    if (!after_tone && (tones.empty() || position < next_search_)) {
        return false;
    }
    next_search_ = position + frames_between_searches * frame_samples();
    return true;
}

std::vector<Lock> Finder::search(const Sound& sound, const Sound& frame, const Spectrum& spectrum,
                                 std::span<const Tone> tones) const {
    const Resampler resampler(
        sound.between(static_cast<double>(frame.first) - margin_samples(), frame.end() + margin_samples()));
    std::vector<Lock> glanced;
    for (const Demodulator& one : demodulators_) {
        for (const double unit : units_for(one.code(), tones, sound.rate)) {
            glanced.push_back(glance_at(one, resampler, frame, spectrum, unit));
        }
    }
    std::sort(glanced.begin(), glanced.end(), is_better);
    std::vector<Lock> locks;
    std::size_t trained = 0;
    for (const Lock& lock : glanced) {
        if (merit_of(lock) < promising_merit || trained == most_locks_trained) {
            continue;
        }
        if (const std::optional<Lock> taught = demodulator(*lock.code).train(resampler, frame, lock)) {
            ++trained;
            if (merit_of(*taught) >= locking_merit) {
                locks.push_back(*taught);
            }
        }
    }
    return locks;
}

std::vector<Lock> Finder::look(const Sound& sound, double position, bool known_clean) {
    const Sound frame = sound.between(position, position + frame_samples());
    CleanSignal clean = recognise_clean(frame, codes_);
    std::vector<Lock> locks = std::move(clean.locks);
    if (locks.empty() && !known_clean && !begins_in_silence(frame)) {
        const Spectrum spectrum = analyser_.analyse(frame);
        std::vector<Tone> tones = spectrum.tones(lowest_tone_hertz, highest_tone_hertz);
        if (worth_a_search(spectrum, tones, position) && !clean.is_tone) {
            std::vector<Tone> clues = tones;
            if (!last_tones_.empty() && tone_start()) {
                clues.insert(clues.begin(), last_tones_[0]);
            }
            locks = search(sound, frame, spectrum, clues);
        }
        if (!tones.empty() || !tone_start()) {
            last_tones_ = std::move(tones);
        }
    }
    last_position_ = position;

    std::stable_sort(locks.begin(), locks.end(), is_better);
    std::vector<Lock> best;
    for (const Lock& lock : locks) {
        if (std::none_of(best.begin(), best.end(), [&](const Lock& known) { return known.code == lock.code; })) {
            best.push_back(lock);
        }
    }
    return best;
}

} // namespace vz::signal
