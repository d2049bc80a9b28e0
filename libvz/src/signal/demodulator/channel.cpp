#include "signal/demodulator/channel.hpp"

#include "signal/demodulator/grid.hpp"
#include "signal/fourier/portable_fft.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>

namespace vz::signal {
namespace {

constexpr std::size_t hop_points = segment_points / 2;
/// A guess smooths the spectrum over this many bins.
constexpr int guess_reach = 4;

const PortableFft& segment_fft() {
    thread_local const PortableFft fft(segment_points);
    return fft;
}

Gains transformed(const float* points) {
    static const Floats taper = hann_window(segment_points);
    std::array<float, segment_points> tapered; // NOLINT(cppcoreguidelines-pro-type-member-init): filled next
    std::transform(taper.begin(), taper.end(), points, tapered.begin(), std::multiplies());
    Gains spectrum;
    segment_fft().forward(tapered, spectrum);
    return spectrum;
}

/// By way of doubles, since each C library rounds the sine of a float in its own way.
Complex turn_by(double radians) {
    return Complex(std::polar(1.0, radians));
}

float total_of(const Powers& powers) {
    return std::accumulate(powers.begin(), powers.end(), tiny_power);
}

/// The geometric mean from an octave below the long tone to the short one, which neither a tone nor a notch sways.
float typical_density(const Powers& powers) {
    constexpr std::size_t first_bin = short_tone_bin / 4;
    float logarithms = 0;
    for (std::size_t bin = first_bin; bin <= short_tone_bin; ++bin) {
        logarithms += log_of(powers[bin] + tiny_power);
    }
    return exp_of(logarithms / (short_tone_bin - first_bin + 1));
}

} // namespace

Floats impulse_response(const Gains& gains) {
    Floats taps(segment_points);
    segment_fft().inverse(gains, taps);
    std::rotate(taps.begin(), taps.begin() + segment_points / 2, taps.end());
    std::ranges::transform(taps, taps.begin(), [](float tap) { return tap / segment_points; });
    return taps;
}

Channel Channel::guessed(FloatView points, bool has_notch, bool has_whistle) {
    Powers received{};
    for (std::size_t start = 0; start + segment_points <= points.size(); start += segment_points) {
        const Gains spectrum = transformed(&points[start]);
        std::ranges::transform(received, spectrum, received.begin(),
                               [](float sum, Complex value) { return sum + power_of(value); });
    }
    const float scale = channel_bins / total_of(received);
    std::ranges::transform(received, received.begin(), [scale](float power) { return power * scale + rounding_share; });
    const float hiss = range_of(FloatView(received).subspan(2 * short_tone_bin, short_tone_bin)).lowest;

    // In logarithms, so that a whistle counts as noise and not as a peak of the response.
    Floats envelope(channel_bins);
    std::ranges::transform(received, envelope.begin(),
                           [hiss](float power) { return log_of(std::max(power - hiss, 2 * model_error * power)); });
    const Floats weight = smoothed(Floats(channel_bins, 1), guess_reach);

    // The response changes sign at a notch.
    const Floats detail = smoothed(envelope, 2);
    const std::size_t notch =
        has_notch ? std::min_element(&detail[short_tone_bin / 2], &detail[short_tone_bin + 1]) - detail.data()
                  : channel_bins;
    envelope = smoothed(envelope, guess_reach);
    Channel channel;
    for (std::size_t bin = 0; bin < channel_bins; ++bin) {
        const float band =
            bin < band_bins ? turn_by(std::numbers::pi * static_cast<double>(bin) / band_bins).imag() : 0;
        const float signal = exp_of(envelope[bin] / weight[bin]);
        channel.response_[bin] = (bin < notch ? band : bin > notch ? -band : 0) * std::sqrt(signal / written_density);
        channel.noise_[bin] = hiss + std::max(signal, has_whistle ? received[bin] : 0) / 2;
        channel.spectra_.written[bin] = written_density * received[bin] / signal;
    }
    return channel;
}

Channel Channel::turned(float radians) const {
    Channel channel = *this;
    for (Complex& gain : channel.response_) {
        gain *= turn_by(radians);
    }
    return channel;
}

float Channel::Spectra::unexplained(std::size_t bin) const {
    const float gain = power_of(cross[bin] / (written[bin] + rounding_share));
    // Rounding each edge to a point adds white noise to the written wave.
    return std::max(received[bin] - gain * written[bin], 0.0F) +
           gain * model_error * (std::min(written[bin], written_density) + 2) + tiny_power;
}

Channel::Spectra Channel::spectra_of(FloatView points, FloatView written) {
    Spectra sums;
    for (std::size_t start = 0; start + segment_points <= points.size(); start += hop_points) {
        const Gains in = transformed(&written[start]);
        const Gains out = transformed(&points[start]);
        for (std::size_t bin = 0; bin < channel_bins; ++bin) {
            sums.written[bin] += power_of(in[bin]);
            sums.received[bin] += power_of(out[bin]);
            sums.cross[bin] += Complex(out[bin].real() * in[bin].real() + out[bin].imag() * in[bin].imag(),
                                       out[bin].imag() * in[bin].real() - out[bin].real() * in[bin].imag());
        }
    }
    return sums;
}

void Channel::learn(FloatView points, FloatView written, float memory) {
    const Spectra fresh = spectra_of(points, written);
    const float share = (1 - memory) * channel_bins / total_of(fresh.written);
    if (!std::isnormal(share * total_of(fresh.received))) {
        return;
    }
    for (std::size_t bin = 0; bin < channel_bins; ++bin) {
        spectra_.written[bin] = memory * spectra_.written[bin] + share * fresh.written[bin];
        spectra_.received[bin] = memory * spectra_.received[bin] + share * fresh.received[bin];
        spectra_.cross[bin] = memory * spectra_.cross[bin] + share * fresh.cross[bin];
    }
    const float power_scale = channel_bins / total_of(spectra_.received);
    for (std::size_t bin = 0; bin < channel_bins; ++bin) {
        spectra_.received[bin] *= power_scale;
        spectra_.cross[bin] *= std::sqrt(power_scale);
    }
    solve();
}

void Channel::solve() {
    // A dropout can bring white noise at any time.
    const float reserve = model_error * typical_density(spectra_.received) + rounding_share;
    for (std::size_t bin = 0; bin < channel_bins; ++bin) {
        response_[bin] = spectra_.cross[bin] / (spectra_.written[bin] + model_error);
        // Around a tone, most of what is unexplained is its own jitter, which the search follows.
        noise_[bin] = reserve + spectra_.unexplained(bin) * written_density / density(bin);
    }
}

void Channel::centre(float most_points) {
    // The mean slope of the phase, where the signal stands out most.
    Complex slope;
    const auto weighted = [this](std::size_t bin) {
        return response_[bin] * std::sqrt(spectra_.written[bin] / spectra_.received[bin]);
    };
    for (std::size_t bin = 1; bin < band_bins; ++bin) {
        slope += spectra_.received[bin] > 0 ? weighted(bin + 1) * std::conj(weighted(bin)) : 0;
    }
    const double most_turn = most_points * 2 * std::numbers::pi / segment_points;
    const Complex step = turn_by(
        std::isfinite(power_of(slope)) ? std::clamp(-std::arg(std::complex<double>(slope)), -most_turn, most_turn) : 0);
    Complex turn = 1;
    for (std::size_t bin = 0; bin < channel_bins; ++bin, turn *= step) {
        spectra_.cross[bin] *= turn;
        response_[bin] *= turn;
    }
}

Powers Channel::likelihood_gain() const {
    Powers gain{};
    for (std::size_t bin = 1; bin < channel_bins; ++bin) {
        const float coherence =
            power_of(spectra_.cross[bin]) / (spectra_.written[bin] * spectra_.received[bin] + tiny_power);
        gain[bin] = -log_of(1 - std::min(coherence, 1.0F) * (1 - 2 * model_error));
    }
    return gain;
}

float Channel::plainness() const {
    Complex match;
    float written = tiny_power;
    float received = tiny_power;
    for (std::size_t bin = 1; bin <= band_bins; ++bin) {
        // Halfway to white, so that one strong tone does not decide.
        const float weight = 1 / std::sqrt(spectra_.written[bin] + spectra_.received[bin] + tiny_power);
        match += weight * spectra_.cross[bin];
        written += weight * spectra_.written[bin];
        received += weight * spectra_.received[bin];
    }
    return power_of(match) / (written * received);
}

Floats Channel::equalizer(double unit) const {
    constexpr double reach_units = 5;
    // Above the short tone's octave there is little but noise, which would move the edges.
    constexpr std::size_t end_bin = 2 * short_tone_bin;
    const auto reach = static_cast<std::size_t>(reach_units * unit);
    const auto turn = static_cast<float>(2 * std::numbers::pi * points_per_unit / (unit * segment_points));
    Floats taps(2 * reach + 1);
    for (std::size_t bin = 1; bin < std::min(end_bin, static_cast<std::size_t>(short_tone_bin * unit)); ++bin) {
        const float share = std::min(static_cast<float>(end_bin - bin) / short_tone_bin, 1.0F);
        const Complex gain = share * response_[bin] / (power_of(response_[bin]) + 2 * noise_[bin] / density(bin));
        const Complex step = turn_by(turn * static_cast<float>(bin));
        Complex phase = gain * turn_by(-turn * static_cast<float>(bin * reach));
        for (float& tap : taps) {
            tap += phase.real();
            phase *= step;
        }
    }
    for (std::size_t at = 0; 2 * at < reach; ++at) {
        const float taper = static_cast<float>(2 * at + 1) / static_cast<float>(reach + 1);
        taps[at] *= taper;
        taps[2 * reach - at] *= taper;
    }
    return taps;
}

bool Channel::inverts() const {
    return std::accumulate(spectra_.cross.begin(), spectra_.cross.end(), Complex()).real() < 0;
}

} // namespace vz::signal
