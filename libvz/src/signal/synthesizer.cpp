#include "signal/synthesizer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace vz::signal {
namespace {

constexpr int reach_samples = 16;
constexpr int taps = 2 * reach_samples;
constexpr int phases = 64;
constexpr double cutoff_cycles_per_sample = 0.47;
constexpr std::int64_t block_samples = 8192;

/// What a band-limited unit step adds to an abrupt one, for an edge `phase / phases` of a sample before the sample at
/// index `reach_samples`.
using Ripples = std::array<std::array<float, taps>, phases + 1>;

/// A sinc under a Blackman window.
double impulse(double samples) {
    const double angle = std::numbers::pi * samples / reach_samples;
    const double window = 0.42 + 0.5 * std::cos(angle) + 0.08 * std::cos(2 * angle);
    return window * std::sin(2 * std::numbers::pi * cutoff_cycles_per_sample * samples) / samples;
}

Ripples make_ripples() {
    std::vector<double> step(taps * phases + 1);
    for (std::size_t i = 1; i < step.size(); ++i) {
        step[i] = step[i - 1] + impulse((static_cast<double>(i) - 0.5) / phases - reach_samples);
    }
    Ripples ripples{};
    for (int phase = 0; phase <= phases; ++phase) {
        for (int tap = 0; tap < taps; ++tap) {
            const double abrupt = tap >= reach_samples ? 1 : 0;
            ripples[phase][tap] = static_cast<float>(step[tap * phases + phase] / step.back() - abrupt);
        }
    }
    return ripples;
}

/// A moving window on the output, which holds the samples that a later edge may still touch.
class Canvas {
public:
    explicit Canvas(const std::function<void(std::span<const float>)>& sink) : sink_(sink) {}

    /// Changes to `level` at a time in samples that is not before the last one.
    void step(double time, float level) {
        static const Ripples ripples = make_ripples();
        const double next_sample = std::ceil(time);
        hold_until(static_cast<std::int64_t>(next_sample));
        const double position = (next_sample - time) * phases;
        const int phase = std::min(static_cast<int>(position), phases - 1);
        const float later = (level - level_) * static_cast<float>(position - phase);
        const float earlier = level - level_ - later;
        float* const out = &samples_[filled_ - reach_samples];
        for (int tap = 0; tap < taps; ++tap) {
            out[tap] += earlier * ripples[phase][tap] + later * ripples[phase + 1][tap];
        }
        level_ = level;
    }

    void finish(std::int64_t count) {
        hold_until(count);
        emit(filled_);
    }

private:
    void hold_until(std::int64_t sample) {
        while (origin_ + filled_ < sample) {
            const std::int64_t stop = std::min(sample - origin_, block_samples + reach_samples);
            for (; filled_ < stop; ++filled_) {
                samples_[filled_] += level_;
            }
            if (filled_ == block_samples + reach_samples) {
                emit(block_samples);
                std::fill(std::copy_n(&samples_[block_samples], taps, samples_.begin()), samples_.end(), 0.0F);
                origin_ += block_samples;
                filled_ = reach_samples;
            }
        }
    }

    void emit(std::int64_t count) {
        sink_(std::span(samples_).first(count).subspan(std::max<std::int64_t>(-origin_, 0)));
    }

    const std::function<void(std::span<const float>)>& sink_;
    std::vector<float> samples_ = std::vector<float>(block_samples + taps);
    std::int64_t origin_ = -reach_samples; ///< The number of the sample at index 0.
    std::int64_t filled_ = reach_samples;
    float level_ = 0;
};

} // namespace

std::int64_t sample_count(const Pulses& pulses, int rate) {
    return static_cast<std::int64_t>(std::ceil(seconds_of(pulses) * rate));
}

void synthesize(const Pulses& pulses, int rate, float amplitude,
                const std::function<void(std::span<const float>)>& sink) {
    Canvas canvas(sink);
    double seconds = 0;
    for (const Pulse& pulse : pulses) {
        canvas.step(seconds * rate, amplitude * static_cast<float>(pulse.level));
        seconds += pulse.seconds;
    }
    canvas.finish(sample_count(pulses, rate));
}

std::vector<float> synthesize(const Pulses& pulses, int rate, float amplitude) {
    std::vector<float> samples;
    samples.reserve(sample_count(pulses, rate));
    synthesize(pulses, rate, amplitude,
               [&](std::span<const float> block) { samples.insert(samples.end(), block.begin(), block.end()); });
    return samples;
}

} // namespace vz::signal
