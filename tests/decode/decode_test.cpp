// A whole recording through the decoder: its threads, its reading ahead, and tape that holds more than programs.
#include "decode/decode.hpp"
#include "helpers/catch.hpp"
#include "helpers/channels.hpp"
#include "helpers/files.hpp"
#include "helpers/wear_kinds.hpp"
#include "helpers/worn_vz.hpp"
#include "machines/machine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>
#include <utility>

using namespace vz;
using namespace vz::test;

namespace {

/// Channels of one length, which may pass for a live stream, and may fail at their end.
struct Deck final : audio::Samples {
    std::vector<Track> tracks;
    bool is_live = false;
    bool fails = false;
    std::size_t next = 0;

    explicit Deck(std::vector<Track> channels) : tracks(std::move(channels)) {}

    int rate() const override { return tracks[0].rate; }
    int channels() const override { return static_cast<int>(tracks.size()); }
    std::optional<std::int64_t> frames() const override {
        return is_live ? std::nullopt : std::optional<std::int64_t>(tracks[0].samples.size());
    }
    std::size_t read(std::span<float> interleaved) override {
        const std::size_t count = std::min(interleaved.size() / tracks.size(), tracks[0].samples.size() - next);
        if (count == 0 && fails) {
            throw Error(Error::Kind::io, "the disk is gone");
        }
        for (std::size_t at = 0; at < count * tracks.size(); ++at) {
            interleaved[at] = tracks[at % tracks.size()].samples[next + at / tracks.size()];
        }
        next += count;
        return count;
    }
};

/// Every callback in order, with all that it was told.
std::vector<std::string> events_of(Deck deck, std::size_t threads) {
    std::vector<std::string> events;
    const std::thread::id caller = std::this_thread::get_id();
    ReadOptions options;
    options.on_file = [&](const Reading& reading) {
        REQUIRE(std::this_thread::get_id() == caller);
        std::string event = fmt::format("file {} {} {} {} ", to_string(reading.status), reading.reception->channel,
                                        reading.reception->time.start_seconds, causes_of(reading));
        for (const Probe& probe : reading.reception->profile) {
            event += fmt::format("{} {} {} ", probe.seconds, probe.speed, probe.confidence);
        }
        events.push_back(event.append(reading.file.data.begin(), reading.file.data.end()));
    };
    options.on_progress = [&](const Progress& progress) {
        REQUIRE(std::this_thread::get_id() == caller);
        events.push_back(fmt::format("at {}", progress.seconds));
        return true;
    };
    decode::decode(deck, options, threads);
    return events;
}

Track tape_of(const File& file) {
    return play(as_the_rom_saves(file), 22050).append(quiet(4, 22050));
}

} // namespace

TEST_CASE("the number of threads changes no result") {
    std::mt19937 random(1);
    const Track tape = tape_of(random_binary(random, 100)).append(tape_of(random_binary(random, 100)));
    Deck deck({Track(tape).erase(5, 0.05).hiss(12, random), Track(tape).erase(5.4, 0.05).hiss(9, random),
               Track(tape).low_pass(1500, 2).hiss(6, random)});
    const std::vector<std::string> alone = events_of(deck, 1);
    CHECK(std::ranges::count_if(alone, [](const std::string& event) { return event.starts_with("file"); }) == 2);
    CHECK(events_of(deck, 2) == alone);
    CHECK(events_of(deck, 8) == alone);
    deck.is_live = true;
    CHECK(events_of(deck, 2) == alone);
}

TEST_CASE("a live stream is not read ahead") {
    Deck deck({quiet(10), quiet(10)});
    deck.is_live = true;
    ReadOptions options;
    double seconds = 0;
    options.on_progress = [&](const Progress& progress) {
        CHECK(progress.seconds == static_cast<double>(deck.next) / deck.rate());
        CHECK(progress.seconds - std::exchange(seconds, progress.seconds) < 0.5);
        return true;
    };
    decode::decode(deck, options, 2);
    CHECK(seconds == 10);
}

TEST_CASE("an error in reading ahead loses no file that came before it") {
    std::mt19937 random(2);
    const File file = random_binary(random, 50);
    Deck deck({tape_of(file)});
    deck.fails = true;
    std::vector<File> files;
    ReadOptions options;
    options.on_file = [&](const Reading& reading) { files.push_back(reading.file); };
    CHECK_THROWS_WITH(decode::decode(deck, options, GENERATE(1U, 2U)), "the disk is gone");
    CHECK(only(files).data == file.data);
}

TEST_CASE("decoding can be cancelled while the readers are at work") {
    std::mt19937 random(3);
    Deck deck({quiet(60).hiss(0, random), quiet(60).hiss(0, random)});
    ReadOptions options;
    options.on_progress = [](const Progress& progress) { return progress.seconds < 2; };
    CHECK_THROWS_WITH(decode::decode(deck, options, 2), "cancelled");
    CHECK(deck.next < deck.tracks[0].samples.size() / 2);
}

TEST_CASE("a program recorded in the middle of music is still found") {
    const machines::Machine& machine = machines::machine_named(GENERATE("vz", "nascom", "msx", "z9001"));
    CAPTURE(machine.name);
    std::mt19937 random(4);
    const Track tape = binary_on_tape(machine, 128, random);
    const File truth = decode_one(tape).file;
    const Reading reading = decode_one(music(8, random).append(tape).append(music(4, random)).hiss(30, random));
    CAPTURE(causes_of(reading));
    CHECK(reading.status != Status::damaged);
    CHECK(reading.file == truth);
}

TEST_CASE("speed and confidence are probed four times a second, to the end of a file") {
    const machines::Machine& machine = machines::machine_named(GENERATE("vz", "nascom", "msx", "z9001"));
    CAPTURE(machine.name);
    std::mt19937 random(4);
    const Reception heard = decode_one(binary_on_tape(machine, 256, random)).reception.value();
    const auto in_last_second = [&](const Probe& probe) { return probe.seconds > heard.time.end_seconds - 1; };
    CHECK(std::ranges::count_if(heard.profile, in_last_second) >= 3);
}

TEST_CASE("data that gives no file is not called speech or music") {
    std::mt19937 random(5);
    signal::Pulses pulses; // As a ZX Spectrum writes its bits.
    for (int bit = 0; bit < 8000; ++bit) {
        const float half = random() % 2 == 0 ? 244e-6F : 489e-6F;
        pulses.insert(pulses.end(), {{half, signal::Level::high}, {half, signal::Level::low}});
    }
    const Contents data = vz::test::decode(play(pulses));
    REQUIRE(data.files.empty());
    REQUIRE_FALSE(data.unread.empty());
    CHECK_THAT(data.messages.front().text, Catch::Matchers::StartsWith("there is data at a good level"));

    const Contents song = vz::test::decode(music(6, random));
    REQUIRE(song.unread.empty());
    CHECK(only(song.messages).text.find("speech, music") != std::string::npos);
}

TEST_CASE("each machine's tape comes back through a drawn channel of each mild kind (slow)") {
    const std::string_view kind = GENERATE("plain", "azimuth", "thin", "overload", "pumping", "dubbed");
    std::mt19937 random(6);
    for (const machines::Machine* machine : machines::candidates("")) {
        CAPTURE(kind, machine->name);
        const Track tape = binary_on_tape(*machine, 128, random);
        const Reading reading = decode_one(through_channel(tape, kind, random));
        CHECK(reading.status != Status::damaged);
        CHECK(reading.file == decode_one(tape).file);
    }
}

TEST_CASE("the echo of a room is taken out to the end of a file of any length (slow)") {
    const std::size_t size = GENERATE(range(800, 1300, 100));
    CAPTURE(size);
    std::mt19937 random(7);
    const Track tape = binary_on_tape(machines::machine_named("nascom"), size, random);
    const Reading reading = decode_one(through_channel(tape, "room", random));
    CAPTURE(causes_of(reading));
    CHECK(reading.status != Status::damaged);
    CHECK(reading.file == decode_one(tape).file);
}
