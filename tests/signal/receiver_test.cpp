#include "helpers/catch.hpp"
#include "helpers/wear.hpp"
#include "signal/crossings.hpp"
#include "signal/modulator.hpp"
#include "signal/receiver/receiver.hpp"

using namespace vz;
using namespace vz::signal;
using namespace vz::test;

namespace {

const LineCode three_lengths{.unit_seconds = 250e-6, .shapes = {{1, 1}, {2, 2}, {4, 4}}, .either_polarity = true};

Bytes random_values(const LineCode& code, std::size_t count, std::mt19937& random) {
    Bytes values(count);
    std::generate(values.begin(), values.end(), [&] { return random() % code.shapes.size(); });
    return values;
}

Track track_of(const LineCode& code, ByteView values, double speed = 1) {
    Pulses pulses;
    append_symbols(pulses, code, values, speed, Level::high);
    return play(pulses);
}

std::vector<Symbol> receive(const Track& track, const LineCode& wanted, std::size_t block = 4096) {
    std::vector<Symbol> symbols;
    const std::array codes{&two_tone_code(), &three_lengths};
    Receiver receiver(codes, track.rate, [&](const Received& heard) {
        if (heard.code == &wanted) {
            symbols.insert(symbols.end(), heard.symbols.begin(), heard.symbols.end());
        }
    });
    for (FloatView rest = track.samples; !rest.empty(); rest = rest.subspan(std::min(block, rest.size()))) {
        receiver.push(rest.first(std::min(block, rest.size())));
    }
    receiver.finish();
    return symbols;
}

Bytes values_heard(std::span<const Symbol> symbols) {
    Bytes values;
    for (const Symbol& symbol : symbols) {
        values.push_back(symbol.value);
    }
    return values;
}

} // namespace

TEST_CASE("crossings are those of a comparator that looks at one sample at a time") {
    std::mt19937 random(1);
    std::normal_distribution<float> noise;
    for (const std::size_t size : {1, 63, 64, 65, 1000}) {
        Floats samples(size);
        std::generate(samples.begin(), samples.end(), [&] { return noise(random); });
        samples[0] = 2;
        std::vector<std::uint32_t> expected;
        for (std::uint32_t at = 0; at < size; ++at) {
            if (expected.size() % 2 == 0 ? samples[at] < -0.5F : samples[at] > 0.5F) {
                expected.push_back(at);
            }
        }
        const Crossings found = find_crossings(samples, {-0.5F, 0.5F});
        CHECK(found.at == expected);
        CHECK_FALSE(found.first_rises);
        CHECK(count_crossings(samples, {-0.5F, 0.5F}) == expected.size());
    }
}

TEST_CASE("the receiver finds code and speed with no leader and gives each symbol its time") {
    const LineCode& code = *GENERATE(&two_tone_code(), &three_lengths);
    const double speed = GENERATE(0.75, 1.3);
    std::mt19937 random(2);
    const Bytes values = random_values(code, 1500, random);
    const Track track = track_of(code, values, speed);
    const std::vector<Symbol> symbols = receive(track, code);
    REQUIRE(values_heard(symbols) == values);
    CHECK(symbols.front().seconds == Approx(0.5).margin(1e-4));
    CHECK(symbols.back().end_seconds() == Approx(track.seconds() - 0.5).margin(2e-4));
}

TEST_CASE("what the receiver hears does not depend on how the samples arrive") {
    std::mt19937 random(3);
    const Track track = track_of(two_tone_code(), random_values(two_tone_code(), 4000, random)).hiss(3, random);
    const std::vector<Symbol> whole = receive(track, two_tone_code(), track.samples.size());
    const std::vector<Symbol> in_drips = receive(track, two_tone_code(), 97);
    REQUIRE(whole.size() >= 4000);
    CHECK(std::ranges::equal(whole, in_drips, {}, &Symbol::confidence, &Symbol::confidence));
}

TEST_CASE("confidences foretell about as many errors as there are (slow)") {
    const bool clicks = GENERATE(false, true);
    // Among clicks it is the rare error in a fairly sure symbol that a sum may miss.
    const Confidence least = clicks ? 4 : 0;
    std::mt19937 random(4);
    const Bytes values = random_values(two_tone_code(), clicks ? 240000 : 30000, random);
    Track track = track_of(two_tone_code(), values);
    clicks ? track.clicks(150, 20, random).hiss(15, random) : track.hiss(-3, random);
    double foretold = 0;
    int errors = 0;
    for (const Symbol& symbol : receive(track, two_tone_code())) {
        const long index = std::lround((symbol.seconds - 0.5) * 1200);
        if (index >= 0 && index < std::ssize(values) && symbol.confidence >= least) {
            foretold += 1 / (1 + std::exp(symbol.confidence));
            errors += symbol.value != values[index] ? 1 : 0;
        }
    }
    CAPTURE(clicks, errors, foretold);
    REQUIRE(errors > 20);
    CHECK(errors < (clicks ? 4 : 2) * foretold);
    CHECK(errors > foretold / 3);
}

TEST_CASE("the last symbol before a silence is heard wherever the window ends") {
    std::mt19937 random(5);
    for (std::size_t count = 1000; count < 1160; count += 4) {
        const Bytes values = random_values(two_tone_code(), count, random);
        const Bytes heard = values_heard(receive(track_of(two_tone_code(), values).hiss(6, random), two_tone_code()));
        // With no leader before it, the first symbol may go under in the hiss.
        CHECK(std::search(heard.begin(), heard.end(), values.begin() + 1, values.end()) != heard.end());
    }
}

TEST_CASE("the symbols before an odd cycle that ends a signal are kept") {
    std::mt19937 random(5);
    for (std::size_t count = 1800; count < 1860; count += 5) {
        Bytes values = random_values(two_tone_code(), count, random);
        values.insert(values.end(), {0, 1, 1});
        Pulses pulses;
        append_symbols(pulses, two_tone_code(), values, 1, Level::high);
        pulses.insert(pulses.end(), {pulses.end()[-2], pulses.back()});
        const Bytes heard = values_heard(receive(play(pulses).high_pass(100, 2).hiss(40, random), two_tone_code()));
        CAPTURE(count);
        REQUIRE(heard.size() >= values.size());
        CHECK(Bytes(heard.begin(), heard.begin() + std::ssize(values)) == values);
    }
}

TEST_CASE("hiss and a steady tone give no symbols") {
    std::mt19937 random(6);
    CHECK(receive(quiet(20).hiss(0, random), two_tone_code()).empty());
    CHECK(receive(quiet(10).tone(2400, 0).hiss(20, random), two_tone_code()).empty());
}

TEST_CASE("a symbol that a click has changed is not firm") {
    std::mt19937 random(7);
    const Bytes values = random_values(two_tone_code(), 12000, random);
    const Track track = track_of(two_tone_code(), values).clicks(60, 6, random).clicks(20, 25, random).hiss(30, random);
    int errors = 0;
    for (const Symbol& symbol : receive(track, two_tone_code())) {
        const long index = std::lround((symbol.seconds - 0.5) * 1200);
        if (index >= 0 && index < std::ssize(values) && symbol.value != values[index]) {
            CHECK(symbol.confidence < firm_confidence);
            ++errors;
        }
    }
    CHECK(errors > 0);
}
