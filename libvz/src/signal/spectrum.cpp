#include "signal/spectrum.hpp"

#include "signal/model.hpp"
#include "support/median.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace vz::signal {
namespace {

constexpr double transform_seconds = 0.046;
/// From this rate up, half the samples are enough for any code's tones.
constexpr double twice_enough_rate = 40000;

/// Every other sample, low-passed so that a square wave's harmonics do not come back as tones.
Floats at_half_rate(FloatView samples) {
    Floats half((samples.size() + 1) / 2);
    for (std::size_t at = 1; at + 1 < half.size(); ++at) {
        half[at] = (samples[2 * at - 1] + 2 * samples[2 * at] + samples[2 * at + 1]) / 4;
    }
    return half;
}

} // namespace

FloatView Spectrum::band(double from_hertz, double to_hertz) const {
    const auto bin = [this](double hertz) {
        return std::min(static_cast<std::size_t>(std::max(hertz, 0.0) / bin_hertz), power.size() - 1);
    };
    return FloatView(power).subspan(bin(from_hertz), bin(to_hertz) - bin(from_hertz) + 1);
}

double Spectrum::mean_power(double from_hertz, double to_hertz) const {
    const FloatView bins = band(from_hertz, to_hertz);
    return std::accumulate(bins.begin(), bins.end(), 0.0) / static_cast<double>(bins.size());
}

std::array<double, 3> Spectrum::quartiles(double from_hertz, double to_hertz) const {
    const Floats sums = running_sum(band(from_hertz, to_hertz));
    const auto below = [&](float share) {
        return from_hertz +
               bin_hertz * static_cast<double>(std::ranges::lower_bound(sums, share * sums.back()) - sums.begin());
    };
    return {below(0.25F), below(0.5F), below(0.75F)};
}

std::vector<Tone> Spectrum::tones(double from_hertz, double to_hertz) const {
    constexpr std::size_t surrounding_bins = 20;
    constexpr std::size_t peak_bins = 4;
    constexpr double least_prominence = 6;
    constexpr std::size_t most_tones = 3;
    // Against a floor 30 dB below the strongest, so that a clean signal's faint harmonics do not lead the list.
    const std::size_t first = std::max(static_cast<std::size_t>(from_hertz / bin_hertz), peak_bins);
    const std::size_t end = std::min(static_cast<std::size_t>(to_hertz / bin_hertz), power.size() - peak_bins);
    if (first >= end) {
        return {};
    }
    const float least_floor = range_of(FloatView(power).subspan(first, end - first)).highest * 1e-3F;
    std::vector<Tone> found;
    for (std::size_t bin = first; bin < end; ++bin) {
        const float* const near = &power[bin];
        // A little above the highest floor that leaves this bin prominent, so that rounding cannot lose a tone.
        const float highest_floor = *near * static_cast<float>(1.001 / least_prominence);
        if (highest_floor <= least_floor || *near < std::max(near[-1], near[1]) ||
            *near < *std::max_element(near - peak_bins, near + peak_bins + 1)) {
            continue;
        }
        const FloatView around(near - std::min(bin, surrounding_bins),
                               near + std::min(power.size() - bin, surrounding_bins));
        // Counting rules out most peaks, at far less cost than their median.
        if (2 * std::ranges::count_if(around, [=](float one) { return one <= highest_floor; }) <= std::ssize(around)) {
            continue;
        }
        const double prominence = *near / std::max(median_of(Floats(around.begin(), around.end())), least_floor);
        if (prominence >= least_prominence) {
            const double total = near[-1] + near[0] + near[1];
            // The top of a parabola through the logarithms is within a fiftieth of a bin of a steady tone.
            const double below = std::log(double{near[0]} / (near[-1] + tiny_power));
            const double above = std::log(double{near[0]} / (near[1] + tiny_power));
            const double offset =
                std::clamp((below - above) / (2 * std::max(below + above, double{rounding_share})), -0.5, 0.5);
            found.push_back({(static_cast<double>(bin) + offset) * bin_hertz, total, prominence});
        }
    }
    std::sort(found.begin(), found.end(), [](const Tone& a, const Tone& b) { return a.prominence > b.prominence; });
    found.resize(std::min(found.size(), most_tones));
    return found;
}

Analyser::Analyser(double rate)
    : stride_(rate < twice_enough_rate ? 1 : 2),
      fft_(Fft::fast_size(static_cast<std::size_t>(rate * transform_seconds) / stride_)),
      taper_(hann_window(fft_.size())) {}

Spectrum Analyser::analyse(const Sound& frame) const {
    const std::size_t size = taper_.size();
    Spectrum spectrum{Floats(size / 2 + 1), frame.rate / static_cast<double>(size * stride_)};
    if (range_of(frame.samples).swing() == 0) {
        return spectrum;
    }
    const Floats halved = stride_ == 1 ? Floats() : at_half_rate(frame.samples);
    const FloatView samples = stride_ == 1 ? frame.samples : halved;
    Floats input(size);
    std::vector<Complex> output(spectrum.power.size());
    for (std::size_t start = 0; start + size <= samples.size(); start += size / 2) {
        std::transform(taper_.begin(), taper_.end(), samples.begin() + start, input.begin(), std::multiplies());
        fft_.forward(input, output);
        for (std::size_t bin = 0; bin < output.size(); ++bin) {
            spectrum.power[bin] += power_of(output[bin]);
        }
    }
    return spectrum;
}

} // namespace vz::signal
