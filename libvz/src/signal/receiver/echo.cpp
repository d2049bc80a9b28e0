#include "signal/receiver/echo.hpp"

#include "signal/demodulator/matched_filter.hpp"
#include "signal/fourier/portable_fft.hpp"

#include <algorithm>
#include <cmath>

namespace vz::signal {
namespace {

constexpr double longest_echo_seconds = 0.14;
/// The channel's own response takes in what comes sooner than this, and is as long before the symbol.
constexpr double direct_units = 8.0;

/// The square wave, as the mean over each sample.
Floats wave_of(const Sound& sound, const LineCode& code, std::span<const Symbol> symbols) {
    Floats jumps(sound.samples.size() + 2);
    const auto jump = [&](double seconds, float height) {
        const double at = std::clamp(seconds * sound.rate - static_cast<double>(sound.first), 0.0,
                                     static_cast<double>(sound.samples.size()));
        const auto late = static_cast<float>(at - std::floor(at));
        jumps[static_cast<std::size_t>(at)] += height * (1 - late);
        jumps[static_cast<std::size_t>(at) + 1] += height * late;
    };
    for (const Symbol& symbol : symbols) {
        const Shape& shape = code.shapes[symbol.value];
        const double unit_seconds = symbol.duration / units_of(shape);
        double seconds = symbol.seconds;
        float level = symbol.starts_low ? -1 : 1;
        for (const double units : shape) {
            jump(seconds, level);
            jump(seconds += units * unit_seconds, -level);
            level = -level;
        }
    }
    const Floats wave = running_sum(jumps);
    return {wave.begin() + 1, wave.end() - 2};
}

} // namespace

std::optional<Floats> without_echo(const Sound& sound, const LineCode& code, std::span<const Symbol> symbols,
                                   double unit) {
    // The fit needs no more than the band of the two tones, so it is made on every few samples.
    const auto stride = static_cast<std::size_t>(std::max(unit / 2, 1.0));
    const auto direct = static_cast<std::size_t>(direct_units * unit) / stride;
    const std::size_t taps = 2 * direct + static_cast<std::size_t>(longest_echo_seconds * sound.rate) / stride;
    const PortableFft coarse(Fft::fast_size(sound.samples.size() / stride + 2 * taps));
    const PortableFft fine(coarse.size() * stride);
    const auto spectrum_of = [&](FloatView samples) {
        Floats padded(fine.size());
        std::ranges::copy(samples, padded.begin());
        std::vector<Complex> spectrum(fine.bins());
        fine.forward(padded, spectrum);
        return spectrum;
    };
    const std::vector<Complex> received = spectrum_of(sound.samples);
    std::vector<Complex> written = spectrum_of(wave_of(sound, code, symbols));

    const auto correlation = [&](const std::vector<Complex>& first, const std::vector<Complex>& second) {
        std::vector<Complex> product(coarse.bins());
        for (std::size_t bin = 0; bin < product.size(); ++bin) {
            product[bin] = first[bin] * std::conj(second[bin]);
        }
        Floats lags(coarse.size());
        coarse.inverse(product, lags);
        return lags;
    };
    Floats own = correlation(written, written);
    Floats cross = correlation(received, written);
    if (!std::isnormal(own[0])) {
        return std::nullopt;
    }
    // A ridge keeps the fit from amplifying frequencies that the symbols hardly have.
    own[0] *= 1 + model_error;
    std::rotate(cross.begin(), cross.end() - static_cast<std::ptrdiff_t>(direct), cross.end());
    Floats response = solve_toeplitz(own, FloatView(cross).first(taps));

    // Only the late part is taken away.
    std::fill_n(response.begin(), 2 * direct, 0.0F);
    response.resize(coarse.size());
    std::rotate(response.begin(), response.begin() + static_cast<std::ptrdiff_t>(direct), response.end());
    std::vector<Complex> gains(fine.bins());
    coarse.forward(response, gains);
    double power = 0;
    double echo_power = 0;
    for (std::size_t bin = 0; bin < written.size(); ++bin) {
        const Complex echo = written[bin] * gains[bin];
        power += power_of(received[bin]);
        echo_power += power_of(echo);
        written[bin] = (received[bin] - echo) / static_cast<float>(fine.size());
    }
    const double chance = static_cast<double>(taps * stride) / static_cast<double>(sound.samples.size());
    if (!(echo_power > (model_error + chance) * power)) {
        return std::nullopt;
    }
    Floats samples(fine.size());
    fine.inverse(written, samples);
    samples.resize(sound.samples.size());
    return samples;
}

} // namespace vz::signal
