#include "signal/receiver/detector.hpp"

#include "signal/model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace vz::signal {
namespace {

constexpr double lowest_tone_hertz = 250;
constexpr double highest_tone_hertz = 8000;
/// Speech and most notes change sooner than this. A tone that is held longer is a leader.
constexpr int held_frames = 6;
constexpr double longest_search_interval = 28;

/// Data in any code has power below its short tone, or between that and its octave.
bool is_pure_tone(const Spectrum& spectrum, std::span<const Tone> tones) {
    constexpr double pure_ratio = 1e-5;
    const Tone tone = std::ranges::max(tones, {}, &Tone::power);
    const double beside = std::max(spectrum.mean_power(0.1 * tone.hertz, 0.8 * tone.hertz),
                                   spectrum.mean_power(1.2 * tone.hertz, 1.8 * tone.hertz));
    return beside < pure_ratio * tone.power;
}

} // namespace

/// Data keeps its band under automatic gain, and its level under wow. Speech keeps neither.
void Detector::follow_band(const Spectrum& spectrum, bool has_tones, double position) {
    const double power = spectrum.mean_power(lowest_tone_hertz, highest_tone_hertz / 2);
    const std::array<double, 3> quartiles = spectrum.quartiles(lowest_tone_hertz, highest_tone_hertz / 2);
    double shift = 0;
    for (std::size_t at = 0; at < quartiles.size(); ++at) {
        shift += std::abs(std::log(quartiles[at] / quartiles_[at])) / static_cast<double>(quartiles.size());
    }
    const bool is_steady = is_near(power, power_, level_tolerance) ||
                           (has_tones && quartiles.back() > 2 * lowest_tone_hertz && shift < timing_tolerance);
    power_ = power;
    quartiles_ = quartiles;

    const double passed_over = std::max(std::round((position - position_) / frame_samples()) - 1, 0.0);
    const auto before = static_cast<int>(std::min<double>(steady_frames_ + passed_over, held_frames + 2));
    steady_frames_ = is_steady ? before + (has_tones ? 1 : 0) : before / 2;
    searches_ = steady_frames_ == 0 ? 0 : searches_;
}

bool Detector::ends_a_leader(const Spectrum& spectrum, std::span<const Tone> tones, double position) {
    const long frames_since = std::lround(std::min((position - tone_end_) / frame_samples(), 1e3));
    const bool is_leader = tone_end_ - tone_start_ > (held_frames + 1) * frame_samples();
    // A few bytes of data, or a click, do not part a tone in two.
    const bool may_go_on = frames_since <= 2;
    const Tone strongest = tones.empty() ? Tone() : std::ranges::max(tones, {}, &Tone::power);
    const auto same = std::ranges::find_if(tones, [&](const Tone& tone) {
        return may_go_on && is_near(tone.hertz, steady_tone_.hertz, timing_tolerance / 2) &&
               2 * tone.power > strongest.power;
    });
    if (same != tones.end()) {
        // A few long cycles barely weaken the tone, but they show an octave below it.
        const double undertone = spectrum.mean_power(0.35 * same->hertz, 0.65 * same->hertz);
        const double rise = std::max(same->power / std::exchange(steady_tone_, *same).power, 1.0);
        if (undertone <= 1.5 * rise * std::exchange(undertone_power_, undertone)) {
            tone_end_ = position + frame_samples();
            return false;
        }
    } else if (!tones.empty() && !(is_leader && may_go_on)) {
        steady_tone_ = strongest;
        tone_start_ = position;
        tone_end_ = position + frame_samples();
    }
    return is_leader && frames_since <= 1;
}

Detector::Look Detector::look(const Sound& sound, double position) {
    // The taper hides what lies at the ends, so the spectra of two frames overlap.
    const Spectrum spectrum =
        analyser_.analyse(sound.between(position - frame_samples() / 4, position + frame_samples()));
    std::vector<Tone> tones = spectrum.tones(lowest_tone_hertz, highest_tone_hertz);
    follow_band(spectrum, !tones.empty(), position);
    // The data after a leader may be brief.
    if (ends_a_leader(spectrum, tones, position)) {
        next_search_ = position;
        steady_frames_ = std::max(steady_frames_, held_frames);
        search_interval_ = 0;
        searches_ = 0;
    }
    position_ = position;
    if (tones.empty()) {
        search_interval_ = std::max(search_interval_ - 1.0 / held_frames, 0.0);
        return {};
    }
    tones_ = std::move(tones);
    return {true, position >= next_search_ && steady_frames_ >= held_frames && !is_pure_tone(spectrum, tones_)};
}

void Detector::note_search(bool found_data) {
    ++searches_;
    next_search_ = position_ + search_interval_ * frame_samples();
    search_interval_ = found_data ? 0 : std::min(1.3 * search_interval_ + 1, longest_search_interval);
}

std::vector<Tone> Detector::clues() const {
    std::vector<Tone> clues = tones_;
    if (tone_start()) {
        clues.insert(clues.begin(), steady_tone_);
    }
    return clues;
}

std::optional<double> Detector::tone_start() const {
    return position_ - tone_end_ < 2 * frame_samples() ? std::optional(tone_start_) : std::nullopt;
}

} // namespace vz::signal
