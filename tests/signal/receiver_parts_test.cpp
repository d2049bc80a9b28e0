// Each stage of the receiver by itself, on signals made at four points to the unit.
#include "helpers/catch.hpp"
#include "signal/demodulator/clicks.hpp"
#include "signal/demodulator/grid.hpp"
#include "signal/demodulator/pass.hpp"
#include "signal/receiver/echo.hpp"
#include "signal/receiver/finder.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

using namespace vz::signal;

namespace {

constexpr int symbol_points = 16;

/// Random two-tone symbols, with quiet at each end.
struct Written {
    std::vector<int> values;
    Floats wave = Floats(lead_points);

    Written(std::size_t count, std::mt19937& random) {
        while (values.size() < count) {
            values.push_back(static_cast<int>(random() % 2));
            for (int point = 0; point < symbol_points; ++point) {
                wave.push_back(point / (values.back() == 1 ? 4 : 8) % 2 == 0 ? 1 : -1);
            }
        }
        wave.resize(wave.size() + lead_points);
    }
};

Floats with_hiss(Floats points, float deviation, std::mt19937& random) {
    std::normal_distribution<float> noise(0, deviation);
    std::ranges::transform(points, points.begin(), [&](float point) { return point + noise(random); });
    return points;
}

/// Two equal paths half a short cycle apart, which cancel the short tone.
Floats notched(const Floats& wave) {
    return filtered(wave, std::array{0.5F, 0.0F, 0.0F, 0.0F, 0.5F}, 2);
}

Channel learnt(const Floats& points, const Floats& wave) {
    Channel channel;
    channel.learn(points, wave, 0);
    return channel;
}

std::vector<Step> symbols_in(const Floats& points, const Channel& channel) {
    const Trellis trellis(two_tone_code());
    const MatchedFilter filter(channel, trellis.memory());
    const Floats output = filter.apply(points);
    const Evidence evidence = Levels::guessed(output, trellis.power_range(filter), filter).evidence(output);
    const int end = static_cast<int>(points.size()) - lead_points;
    return trellis.search(evidence, filter,
                          {.start = lead_points, .end = end, .on_boundary = true, .with_margins = true});
}

} // namespace

TEST_CASE("a Toeplitz system is solved") {
    Floats row(21);
    Floats right(row.size());
    for (std::size_t lag = 0; lag < row.size(); ++lag) {
        row[lag] = std::pow(0.7F, static_cast<float>(lag));
        right[lag] = std::sin(static_cast<float>(lag));
    }
    const Floats solution = solve_toeplitz(row, right);
    for (std::size_t line = 0; line < row.size(); ++line) {
        float sum = 0;
        for (std::size_t column = 0; column < row.size(); ++column) {
            sum += row[std::max(line, column) - std::min(line, column)] * solution[column];
        }
        CHECK(sum == Approx(right[line]).margin(1e-4));
    }
}

TEST_CASE("the grid keeps a tone of the code and shuts out one that would alias onto it") {
    Grid grid(401);
    for (std::size_t at = 0; at < grid.size(); ++at) {
        grid[at] = 100 + 4.0 * static_cast<double>(at);
    }
    const auto peak_of = [&](double cycles_per_point) {
        Floats samples(2000);
        for (std::size_t at = 0; at < samples.size(); ++at) {
            samples[at] =
                static_cast<float>(std::sin(std::numbers::pi / 2 * cycles_per_point * static_cast<double>(at)));
        }
        return range_of(resample({samples, 0, 44100}, grid)).highest;
    };
    CHECK(peak_of(0.13) > 0.9);
    CHECK(peak_of(1 - 0.13) < 0.05);
}

TEST_CASE("the channel shows a notch, a change of sign and a whistle") {
    std::mt19937 random(1);
    const Written written(600, random);
    const Channel channel = learnt(with_hiss(notched(written.wave), 0.02F, random), written.wave);
    CHECK(std::abs(channel.response()[short_tone_bin]) < 0.05 * std::abs(channel.response()[short_tone_bin / 2]));
    CHECK_FALSE(channel.inverts());

    Floats points = with_hiss(written.wave, 0.02F, random);
    for (std::size_t at = 0; at < points.size(); ++at) {
        points[at] =
            std::sin(2 * std::numbers::pi_v<float> * 12 * static_cast<float>(at) / segment_points) - points[at];
    }
    const Channel whistling = learnt(points, written.wave);
    CHECK(whistling.inverts());
    CHECK(whistling.noise()[12] > 20 * whistling.noise()[5]);
}

TEST_CASE("the channel gains nothing from a wave that was not the one written") {
    std::mt19937 random(2);
    const Written written(600, random);
    const Floats points = with_hiss(written.wave, 0.05F, random);
    constexpr std::size_t between_tones = 11;
    CHECK(learnt(points, written.wave).likelihood_gain()[between_tones] > 2);
    CHECK(learnt(points, Written(600, random).wave).likelihood_gain()[between_tones] < 0.1);
}

TEST_CASE("the search reads a code whose short tone is gone") {
    std::mt19937 random(3);
    const Written written(160, random);
    const Floats points = with_hiss(notched(written.wave), 0.05F, random);
    const std::vector<Step> path = symbols_in(points, learnt(points, written.wave));
    REQUIRE(path.size() >= 158);
    for (std::size_t at = 0; at < 156; ++at) {
        CHECK(path[at].value == written.values[at]);
    }
}

TEST_CASE("a symbol that is half one and half the other has a small margin") {
    std::mt19937 random(4);
    const Written written(160, random);
    Floats points = with_hiss(written.wave, 0.05F, random);
    const Channel channel = learnt(points, written.wave);
    constexpr std::size_t mixed = 80;
    std::fill_n(&points[lead_points + mixed * symbol_points + 4], 8, 0.0F);
    const std::vector<Step> path = symbols_in(points, channel);
    CHECK(path.at(mixed).margin < path.at(mixed - 10).margin / 3);
}

TEST_CASE("the levels give a dropout and a burst of noise less weight") {
    std::mt19937 random(5);
    const Written written(160, random);
    const MatchedFilter filter(learnt(with_hiss(written.wave, 0.3F, random), written.wave), symbol_points);
    Floats points = written.wave;
    std::transform(&points[800], &points[1100], &points[800], [](float point) { return point / 4; });
    std::ranges::copy(with_hiss({&points[1700], &points[1900]}, 2, random), &points[1700]);
    const Floats output = filter.apply(with_hiss(points, 0.3F, random));
    const Range power = Trellis(two_tone_code()).power_range(filter);
    const Floats weight =
        Levels::measured(output, filter.expected(written.wave), power, filter).evidence(output).weight;
    CHECK(weight[950] < weight[500] / 4);
    CHECK(weight[1800] < weight[500] / 4);
    CHECK(weight[1400] > weight[500] / 2);
}

TEST_CASE("a spike is subtracted and a click is blanked, and the signal around them stays") {
    std::mt19937 random(7);
    const Floats clean = smoothed(Written(100, random).wave, 3);
    constexpr std::size_t struck = 803;
    Floats spiked = clean;
    for (std::size_t after = 0; after < 20; ++after) {
        spiked[struck + after] += 10 * std::pow(0.5F, static_cast<float>(after));
    }
    remove_spikes(spiked, 19200);
    std::ranges::transform(spiked, clean, spiked.begin(), std::minus());
    CHECK(range_of(spiked).swing() < 0.5);

    Floats points = clean;
    CHECK(blank_clicks(points, points, symbol_points).empty());
    points[struck] += 20;
    CHECK(blank_clicks(points, points, symbol_points) == std::vector{struck});
    CHECK(std::abs(points[struck]) < 0.1);
}

TEST_CASE("the finder gives the speed of data at half or double speed, and no lock on hiss") {
    const double speed = GENERATE(0.5, 1.0, 2.0);
    const double rate = 19200 * speed * 1.03;
    CAPTURE(speed);
    std::mt19937 random(8);
    const auto first_lock = [&](const Floats& samples) {
        Finder finder(std::array{&two_tone_code()}, rate);
        const Sound sound{samples, 0, rate};
        finder.detector().look(sound, sound.end() / 2);
        return finder.search(sound, sound.end() / 2, {});
    };
    const Floats wave = Written(3000, random).wave;
    CHECK(first_lock(with_hiss(wave, 0.2F, random)).value().unit == Approx(points_per_unit).epsilon(0.005));
    CHECK_FALSE(first_lock(with_hiss(Floats(wave.size()), 1, random)));
}

TEST_CASE("a late echo is taken out, and sound without one is left alone") {
    constexpr double rate = 19200;
    constexpr std::size_t delay = 700;
    std::mt19937 random(6);
    const Written written(3000, random);
    std::vector<Symbol> symbols;
    symbols.reserve(written.values.size());
    for (const int value : written.values) {
        symbols.push_back({static_cast<double>(lead_points + symbols.size() * symbol_points) / rate,
                           symbol_points / rate, full_confidence, static_cast<std::uint8_t>(value)});
    }
    const Floats dry = smoothed(written.wave, 3);
    CHECK_FALSE(without_echo({dry, 0, rate}, two_tone_code(), symbols, points_per_unit));

    Floats wet = dry;
    for (std::size_t at = delay; at < wet.size(); ++at) {
        wet[at] += 0.6F * dry[at - delay];
    }
    Floats rest = without_echo({wet, 0, rate}, two_tone_code(), symbols, points_per_unit).value();
    std::ranges::transform(rest, dry, rest.begin(), std::minus());
    CHECK(dot(rest, rest) < 0.01 * dot(dry, dry));
}
