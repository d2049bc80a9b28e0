#include "helpers/channels.hpp"

#include "helpers/wear_kinds.hpp"
#include "helpers/worn_vz.hpp"
#include "machines/recorder.hpp"
#include "signal/filters.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace vz::test {
namespace {

using Curve = std::function<double(double seconds)>;

/// A slow sine of height 1, at any rate in the range and any phase.
Curve sway(double low_hertz, double high_hertz, std::mt19937& random) {
    const double turn = 2 * std::numbers::pi * between(low_hertz, high_hertz, random);
    const double phase = between(0, 2 * std::numbers::pi, random);
    return [=](double seconds) { return std::sin(turn * seconds + phase); };
}

/// A tilted stereo head, summed to mono. The tape weaves, so the notch moves.
void tilt_head(Track& track, std::mt19937& random) {
    const double delay = between(0.1e-3, 0.4e-3, random);
    const double weave = between(0, 0.08, random);
    const Curve curve = sway(0.4, 1.5, random);
    track.mix(Track(track).delay([&](double seconds) { return delay * (1 + weave * curve(seconds)); }),
              between(0.8, 1, random));
}

/// Four paths within 0.6 ms, of any strength and sign.
void colour(Track& track, std::mt19937& random) {
    const Track direct = track;
    std::ranges::fill(track.samples, 0.0F);
    for (int path = 0; path < 4; ++path) {
        const double delay = between(0, 0.6e-3, random);
        track.mix(Track(direct).delay([=](double) { return delay; }), std::normal_distribution()(random));
    }
}

/// A coupling capacitor that is far too small.
void thin(Track& track, std::mt19937& random) {
    track.high_pass(between(2000, 8000, random), 1);
}

/// A loudspeaker and a microphone. The echo is 3 to 6 dB below the direct sound, and falls by 60 dB in 0.2 to 0.4 s.
void reverberate(Track& track, std::mt19937& random) {
    const double decay_seconds = between(0.2, 0.4, random);
    Track response = quiet(0.3, track.rate).hiss(0, random).erase(0, 0.002);
    response.gain([=](double seconds) { return std::pow(1000, -seconds / decay_seconds); });
    const double scale =
        std::pow(10, -between(3, 6, random) / 20) / std::sqrt(signal::dot(response.samples, response.samples));
    response.gain([=](double) { return scale; }).samples.front() = 1;
    track.high_pass(300, 2).low_pass(7000, 2).convolve(response.samples);
}

/// A microphone input that clips one side far sooner than the other.
void overload(Track& track, std::mt19937& random) {
    track.high_pass(between(200, 900, random), 2).low_pass(5000, 2).measure_loudness();
    const auto lowest = static_cast<float>(-between(0.02, 0.3, random) * track.loudness);
    const auto highest = static_cast<float>(between(0.3, 2, random) * track.loudness);
    for (float& sample : track.samples) {
        sample = std::clamp(sample, lowest, highest);
    }
    track.high_pass(100, 2).low_pass(10000, 2);
}

/// A steady tone 6 dB down, and half the time on one that the machines use.
void whistle(Track& track, std::mt19937& random) {
    const auto harmonic = static_cast<double>(1 + random() % 4);
    track.tone(random() % 2 == 0 ? harmonic * between(588, 612, random) : between(400, 5000, random), -6);
}

/// Automatic gain or a crease: a swing of 10 to 20 dB, 2 to 12 times a second.
void pump(Track& track, std::mt19937& random) {
    const double swing_db = between(10, 20, random);
    const Curve curve = sway(2, 12, random);
    track.gain([&](double seconds) { return std::pow(10, swing_db * (curve(seconds) - 1) / 40); });
}

/// Print-through: under the signal lies another part of it, 8 to 14 dB down.
void print_through(Track& track, std::mt19937& random) {
    Track ghost = track;
    const auto lag = static_cast<std::ptrdiff_t>(between(1, 3, random) * track.rate) % std::ssize(ghost.samples);
    std::rotate(ghost.samples.begin(), ghost.samples.end() - lag, ghost.samples.end());
    signal::Floats heights(track.samples.size());
    std::ranges::transform(track.samples, heights.begin(), [](float sample) { return std::abs(sample); });
    heights = signal::smoothed(heights, track.rate / 700);
    for (std::size_t at = 0; at < heights.size(); ++at) {
        ghost.samples[at] *= heights[at] > track.loudness / 10 ? 1.0F : 0.0F;
    }
    track.mix(ghost, std::pow(10, -between(8, 14, random) / 20));
}

/// At double or half speed.
void dub(Track& track, std::mt19937& random) {
    const double speed = random() % 2 == 0 ? 2 : 0.5;
    track.low_pass(track.rate / 4.5, 8).replay([=](double) { return speed; });
}

void two_mild_kinds(Track& track, std::mt19937& random) {
    std::array kinds{tilt_head, colour, thin, pump, print_through};
    std::ranges::shuffle(kinds, random);
    kinds[0](track, random);
    kinds[1](track.measure_loudness(), random);
}

struct ChannelKind {
    std::string_view name;
    void (*apply)(Track&, std::mt19937&);
};

constexpr std::array<ChannelKind, 11> channel_kinds{{{"plain", [](Track&, std::mt19937&) {}},
                                                     {"azimuth", tilt_head},
                                                     {"colour", colour},
                                                     {"thin", thin},
                                                     {"room", reverberate},
                                                     {"overload", overload},
                                                     {"whistle", whistle},
                                                     {"pumping", pump},
                                                     {"ghost", print_through},
                                                     {"dubbed", dub},
                                                     {"pair", two_mild_kinds}}};

} // namespace

std::vector<std::string_view> kinds_of_channel() {
    std::vector<std::string_view> names(channel_kinds.size());
    std::ranges::transform(channel_kinds, names.begin(), &ChannelKind::name);
    return names;
}

Track through_channel(Track track, std::string_view kind, std::mt19937& random) {
    const auto found = std::ranges::find(channel_kinds, kind, &ChannelKind::name);
    if (found == channel_kinds.end()) {
        throw std::invalid_argument("no kind of channel is called " + std::string(kind));
    }
    const double speed = between(0.97, 1.03, random);
    const Curve curve = sway(0.5, 4, random);
    track.replay([&](double seconds) { return speed * (1 + 0.004 * curve(seconds)); });
    track.high_pass(between(60, 200, random), 2);
    track.low_pass(between(6000, 10000, random), 2).measure_loudness();
    found->apply(track, random);
    const double sign = random() % 2 == 0 ? 1 : -1;
    const double scale = sign * 0.1 / track.measure_loudness().loudness;
    return track.gain([=](double) { return scale; }).measure_loudness().hiss(between(22, 30, random), random);
}

Track binary_on_tape(const machines::Machine& machine, std::size_t size, std::mt19937& random) {
    File file = random_binary(random, size);
    file.machine = machine.name;
    return play(machine.recorder().record(file, machine.recorder().bauds.front()));
}

} // namespace vz::test
