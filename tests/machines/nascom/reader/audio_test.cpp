#include "helpers/catch.hpp"
#include "helpers/errors.hpp"
#include "helpers/files.hpp"
#include "helpers/shell.hpp"
#include "helpers/wear.hpp"
#include "machines/nascom/fixtures.hpp"

#include <zlib.h>

#include <numeric>
#include <set>

namespace vz::test {
namespace {

std::uint32_t crc_of_memory(const File& file) {
    const Bytes bytes = machines::nascom::saved_memory(file).bytes;
    return static_cast<std::uint32_t>(crc32(0, bytes.data(), static_cast<uInt>(bytes.size())));
}

/// For an 8-bit WAV. The signal is turned down to leave room.
Bytes with_white_noise(Bytes wav, double signal_to_noise_db) {
    const std::span samples = std::span(wav).subspan(44);
    const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
    double power = 0;
    for (const std::uint8_t sample : samples) {
        power += (sample - mean) * (sample - mean) / static_cast<double>(samples.size());
    }
    std::mt19937 random(1);
    std::normal_distribution<double> noise(0, std::sqrt(power) * std::pow(10, -signal_to_noise_db / 20));
    for (std::uint8_t& sample : samples) {
        sample = static_cast<std::uint8_t>(std::clamp(128.5 + (sample - mean + noise(random)) / 3, 0.0, 255.0));
    }
    return wav;
}

} // namespace

TEST_CASE("every kind of file comes back from tape at each speed and polarity") {
    File autostart = nascom_binary(300);
    autostart.entry = 0x1010;
    const File stream = nascom_array("stream", 30);
    const std::vector<File> files{nascom_program("rom4.7", 10), nascom_program("xtal", 10),     autostart,
                                  nascom_array("array", 11),    nascom_array("xtal-array", 11), stream};
    const int baud = GENERATE(1200, 300, 2400);
    const bool invert = GENERATE(false, true);
    CAPTURE(baud, invert);
    const auto readings =
        read_bytes(audio_of(files, {.rate = invert ? 22050 : 44100, .baud = baud, .invert = invert})).files;
    REQUIRE(readings.size() == files.size());
    for (std::size_t index = 0; index < files.size(); ++index) {
        CAPTURE(index, causes_of(readings[index]));
        CHECK((readings[index].file == files[index]));
        CHECK(readings[index].status == (files[index] == stream ? Status::unchecked : Status::ok));
        CHECK(readings[index].reception.value().baud == baud);
    }
}

TEST_CASE("repeated saves fill each other's bad blocks without being asked") {
    const File file = nascom_binary(700);
    std::vector<File> saves;
    for (const std::size_t block : {0, 1}) {
        Bytes image = image_of(file);
        image[first_data_byte + block * nas_sys_pitch + 7] ^= 4;
        saves.push_back(only_file(image).file);
    }
    CHECK(only_file(audio_of({saves[0]})).status == Status::damaged);
    const auto readings = read_bytes(audio_of(saves)).files;
    REQUIRE(readings.size() == 2);
    for (const Reading& reading : readings) {
        CHECK(reading.status == Status::repaired);
        CHECK((reading.file == file));
    }
}

TEST_CASE("a real cassette gives all its blocks also with white noise at 6 dB") {
    const auto path = recording_path("nascom/maanelander.wav");
    SKIP_WITHOUT(path);
    for (const Bytes& wav : {load(path), with_white_noise(load(path), 6)}) {
        const Reading reading = only_file(wav);
        CAPTURE(causes_of(reading));
        CHECK(reading.status != Status::damaged);
        CHECK(reading.file.machine == "nascom");
        CHECK(reading.file.start == 0x1000);
        CHECK(reading.file.data.size() == 3915);
        CHECK(crc_of_memory(reading.file) == 0xACF336A8);
    }
}

TEST_CASE("real captures through a wandering notch lose at most a block each, and merge exactly (slow)") {
    SKIP_WITHOUT(recording_path("nascom/mac-lunar.flac"));
    const File truth = only_file(load(recording_path("nascom/maanelander.wav"))).file;
    std::vector<Track> captures;
    for (const std::string name : {"mac-lunar", "pc-usb-lunar", "pc-usb-lunar-up"}) {
        captures.push_back(load_track(Source::from_path(recording_path("nascom/" + name + ".flac"))));
        const Reading reading = decode_one(captures.back());
        CAPTURE(name, causes_of(reading));
        std::set<std::size_t> unsound_blocks;
        for (const Fault& fault : reading.faults) {
            if (fault.kind != FaultKind::repaired) {
                unsound_blocks.insert({fault.offset / 256, (fault.offset + fault.length - 1) / 256});
            }
        }
        CHECK(unsound_blocks.size() <= 1);
        CHECK(wrong_bytes(reading.file.data, truth.data) <= 6);
        CHECK(faults_cover_errors(reading, truth.data));
    }
    const Reading merged = only(decode_merged(captures).files);
    CHECK(merged.status != Status::damaged);
    CHECK(merged.file.data == truth.data);
}

TEST_CASE("a real recording of one block is an incomplete file") {
    const auto path = recording_path("nascom/mastermind-one-block.wav");
    SKIP_WITHOUT(path);
    const Reading reading = only_file(load(path));
    CHECK(reading.status == Status::damaged);
    CHECK(mentions(causes_of(reading), "blocks 7 to 0 are missing"));
    CHECK(crc_of_memory(reading.file) == 0x7FE8D5EA);
    CHECK(mentions(causes_of(only_file(image_of(reading.file))), "blocks 7 to 0 are missing"));
}

TEST_CASE("another converter's tape holds the same as its dump") {
    const auto zip = archive_path("tools/Reading NAS files into Nascom.txt.zip");
    SKIP_WITHOUT(zip);
    const Shell shell;
    REQUIRE(shell.run("unzip -q '" + zip.string() + "'").status == 0);
    const Reading reading = only_file(load(shell.path("TICTACTO.WAV")));
    CHECK(reading.status == Status::ok);
    CHECK(reading.file.data == only_file(load(shell.path("tictacto.nas"))).file.data);
}

} // namespace vz::test
