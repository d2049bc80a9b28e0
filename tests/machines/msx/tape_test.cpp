// Whole recordings, through the receiver. All wear here is simulated.
#include "api/tape.hpp"
#include "fixtures.hpp"
#include "signal/synthesizer.hpp"
#include "support/catch.hpp"

using namespace vz;
using namespace vz::test;

namespace {

constexpr int rate = 44100;

std::vector<float> played(const File& file, double speed = 1) {
    signal::Pulses pulses = api::tape_of(file, {});
    for (signal::Pulse& pulse : pulses) {
        pulse.seconds /= static_cast<float>(speed);
    }
    return signal::synthesize(pulses, rate, 0.2F);
}

std::vector<float> with_hiss(std::vector<float> samples, double signal_to_noise_db, unsigned seed) {
    std::mt19937 random(seed);
    std::normal_distribution<float> noise(0, static_cast<float>(0.2 * std::pow(10, -signal_to_noise_db / 20)));
    for (float& sample : samples) {
        sample += noise(random);
    }
    return samples;
}

std::vector<float> with_hole(std::vector<float> samples, double from_seconds, double seconds) {
    std::fill_n(samples.begin() + std::lround(from_seconds * rate), std::lround(seconds * rate), 0.0F);
    return samples;
}

Reading only_file(const std::vector<float>& samples) {
    const Contents contents = read_bytes(wav_of(samples));
    REQUIRE(contents.files.size() == 1);
    return contents.files[0];
}

void check_exact(const Reading& reading, const File& file) {
    CHECK(reading.file == file);
    CHECK(reading.status == Status::unchecked);
}

} // namespace

TEST_CASE("files of every kind survive a tape at both speeds and polarities") {
    for (const EncodeOptions& options : {EncodeOptions{.rate = 11025, .bits = 8},
                                         {.rate = 22050, .baud = 2400, .invert = true},
                                         {.rate = 48000, .baud = 2400},
                                         {.invert = true}}) {
        CAPTURE(options.rate);
        const Contents contents = read_bytes(wav_of(every_kind(), options));
        CHECK(files_of(contents) == every_kind());
        for (const Reading& reading : contents.files) {
            CHECK(reading.status == Status::unchecked);
            CHECK(reading.reception->baud == std::max(options.baud, 1200));
            CHECK(reading.reception->inverted == options.invert);
        }
    }
}

TEST_CASE("payloads of one value survive a tape") {
    for (const std::uint8_t value : {0x00, 0xFF, 0x55, 0xD0}) {
        for (File file : {binary_file(300), block_file(300)}) {
            std::ranges::fill(file.data, value);
            CAPTURE(value, file.name);
            check_exact(only_file(played(file)), file);
        }
    }
}

TEST_CASE("any speed from below 1200 to above 2400 baud is measured from the leader") {
    const File file = binary_file(200);
    for (const double speed : {0.8, 1.25, 1.5, 1.75, 2.3, 2.5}) {
        CAPTURE(speed);
        const Reading reading = only_file(played(file, speed));
        check_exact(reading, file);
        CHECK(reading.reception->baud * reading.reception->speed == Approx(1200 * speed).epsilon(0.02));
    }
}

TEST_CASE("a KiB is exact with white noise at 3 dB and 10 percent speed error") {
    for (const double speed : {0.9, 1.0, 1.1}) {
        for (unsigned seed = 1; seed <= 3; ++seed) {
            CAPTURE(speed, seed);
            const File file = binary_file(1024, seed);
            check_exact(only_file(with_hiss(played(file, speed), 3, seed)), file);
        }
    }
}

TEST_CASE("three recordings with different holes merge and one alone is damaged") {
    for (const File& file : {long_program(20), binary_file(1024)}) {
        std::vector<Bytes> recordings;
        for (const unsigned copy : {1, 2, 3}) {
            recordings.push_back(wav_of(with_hiss(with_hole(played(file), 10 + 2 * copy, 0.3), 20, copy)));
        }
        const Reading alone = read_bytes(recordings[0]).files.at(0);
        CHECK(alone.status == Status::damaged);
        CHECK(wrong_bytes(alone.file.data, file.data) <= 40);
        CHECK(faults_cover_errors(alone, file.data));
        CHECK(alone.faults.at(0).time->start_seconds == Approx(12).margin(0.1));

        const Contents merged = merge(std::array{Source::from_memory(recordings[0]), Source::from_memory(recordings[1]),
                                                 Source::from_memory(recordings[2])});
        REQUIRE(merged.files.size() == 1);
        check_exact(merged.files[0], file);
    }
}

TEST_CASE("no wrong file is trusted as the hiss rises (slow)") {
    const std::array files{long_program(5), binary_file(200), ascii_file(7), block_file(200)};
    int trusted = 0;
    for (unsigned round = 0; round < 40; ++round) {
        const File& file = files[round % files.size()];
        for (const Reading& reading : read_bytes(wav_of(with_hiss(played(file), 2 - round / 4.0, round))).files) {
            CAPTURE(round);
            CHECK((reading.status == Status::damaged || reading.file.data == file.data));
            trusted += reading.status == Status::damaged ? 0 : 1;
        }
    }
    CHECK(trusted >= 8);
    CHECK(trusted <= 36);
}
