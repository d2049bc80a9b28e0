#include "helpers/files.hpp"
#include "helpers/wear_kinds.hpp"
#include "machines/vz/reading.hpp"
#include "signal/modulator.hpp"
#include "support/bytes.hpp"

using namespace vz;
using namespace vz::test;

namespace {

struct Wear {
    const char* name;
    void (*apply)(Track& track, std::mt19937& random);
};

const Wear wears[] = {
    {"hiss", [](Track& t, std::mt19937& r) { t.hiss(t.rate < 44100 ? 6 : 1, r); }},
    {"fast", [](Track& t, std::mt19937&) { t.replay([](double) { return 1.3; }); }},
    {"slow", [](Track& t, std::mt19937&) { t.replay([](double) { return 0.7; }); }},
    {"wow", [](Track& t, std::mt19937& r) { t.replay(wow(0.12, r)); }},
    {"step in speed", [](Track& t, std::mt19937&) { t.replay([](double at) { return at < 6 ? 0.94 : 1.1; }); }},
    {"dull", [](Track& t, std::mt19937&) { t.low_pass(900, 4); }},
    {"thin", [](Track& t, std::mt19937&) { t.high_pass(2500, 2); }},
    {"phase", [](Track& t, std::mt19937&) { t.rotate(90); }},
    {"dropouts", [](Track& t, std::mt19937&) { t.dropout(5, 0.04, 20).dropout(6, 0.3, 20); }},
    {"hum", [](Track& t, std::mt19937&) { t.hum(20); }},
    {"rumble", [](Track& t, std::mt19937& r) { t.rumble(12, r); }},
    {"whistle between the tones", [](Track& t, std::mt19937&) { t.tone(1400, 0); }},
    {"whistle on the long tone", [](Track& t, std::mt19937&) { t.tone(1000, -3); }},
    {"high whistle", [](Track& t, std::mt19937&) { t.tone(5000, 10); }},
    {"clicks", [](Track& t, std::mt19937& r) { t.clicks(10, 10, r); }},
    {"near echo", [](Track& t, std::mt19937&) { t.echo(0.0013, 0.6); }},
    {"far echo", [](Track& t, std::mt19937&) { t.echo(0.03, 0.3); }},
    {"clipping", [](Track& t, std::mt19937&) { t.clip(0.1); }},
    {"swelling", [](Track& t, std::mt19937&) { t.gain([](double at) { return std::pow(4, std::sin(3 * at)); }); }},
    {"MP3", [](Track& t, std::mt19937&) { t = load_track(Source::from_memory(audio_file_of(t, "mp3"))); }},
};

void check_every_wear(const Track& sound, const File& file) {
    std::mt19937 random(1);
    for (const Wear& wear : wears) {
        DYNAMIC_SECTION(wear.name) {
            Track track = sound;
            wear.apply(track, random);
            check_trusted_and_exact(decode(track.hiss(36, random)), file);
        }
    }
    SECTION("channels in opposite phase") {
        check_trusted_and_exact(decode({sound, Track(sound).gain([](double) { return -1; })}), file);
    }
}

File answer_for(const std::string& recording, std::string_view name) {
    const Bytes image = load(recording_path("vz/" + recording + ".vz"));
    return {.name = to_bytes(name), .start = word_at(image, 22), .data = to_bytes(ByteView(image).subspan(24))};
}

} // namespace

TEST_CASE("a simulated tape decodes exactly under each kind of wear") {
    std::mt19937 random(1);
    const File file = random_binary(random, 256);
    check_every_wear(play(as_the_rom_saves(file)), file);
}

TEST_CASE("a real cassette decodes exactly under each kind of simulated wear") {
    SKIP_WITHOUT(recording_path("vz/slot1.wav"))
    check_every_wear(load_track(Source::from_path(recording_path("vz/slot1.wav"))), answer_for("slot1", "SLOT 1"));
}

TEST_CASE("a real cassette decodes exactly wherever a tilted head puts its notch (slow)") {
    SKIP_WITHOUT(recording_path("vz/slot1.wav"))
    const double delay_seconds = GENERATE(range(4, 21)) / 44100.0;
    CAPTURE(delay_seconds);
    Track track = load_track(Source::from_path(recording_path("vz/slot1.wav")));
    track.mix(Track(track).delay([=](double) { return delay_seconds; }), 1);
    check_trusted_and_exact(decode(track), answer_for("slot1", "SLOT 1"));
}

TEST_CASE("real recordings are ok in either polarity") {
    SKIP_WITHOUT(recording_path("vz/slot1.wav"))
    const auto [recording, name] = GENERATE(std::pair{"slot1", "SLOT 1"}, std::pair{"laser310-line-out", ""});
    Track track = load_track(Source::from_path(recording_path("vz/" + std::string(recording) + ".wav")));
    const Reading as_it_is = only_file(decode(track));
    const Reading inverted = only_file(decode(track.gain([](double) { return -1; })));
    for (const Reading& reading : {as_it_is, inverted}) {
        CHECK(reading.status == Status::ok);
        CHECK(reading.file == answer_for(recording, name));
    }
    CHECK(as_it_is.reception->inverted != inverted.reception->inverted);
}

TEST_CASE("a real capture that lost samples keeps its length and names its damage") {
    SKIP_WITHOUT(recording_path("vz/slot2-damaged.wav"))
    const File answer = answer_for("slot2-damaged", "SLOT 2");
    const Reading reading = only_file(read(Source::from_path(recording_path("vz/slot2-damaged.wav"))));
    CHECK(reading.status == Status::damaged);
    CHECK(reading.file.data.size() == answer.data.size());
    CHECK(wrong_bytes(reading.file.data, answer.data) <= 30);
    CHECK(faults_cover_errors(reading, answer.data));
}

TEST_CASE("tapes worn to the point of failure are never wrongly trusted") {
    std::mt19937 random(2);
    int damaged = 0;
    for (const std::string_view kind : kinds_of_wear()) {
        for (int tape = 0; tape < 4; ++tape) {
            const File file = random_binary(random, 256);
            for (const Reading& reading : decode(wear_to_the_brink(pulses_of(file, tape > 0), kind, random)).files) {
                CAPTURE(kind, tape);
                CHECK((reading.status == Status::damaged || reading.file == file));
                damaged += reading.status == Status::damaged ? 1 : 0;
            }
        }
    }
    CHECK(damaged >= 4);
}

TEST_CASE("sound that is no tape gives no file") {
    std::mt19937 random(3);
    CHECK(decode(other_sounds(40, random)).files.empty());
}

TEST_CASE("a beat that reads as alternating bits gives no file") {
    Bytes bits(2400);
    for (std::size_t index = 1; index < bits.size(); index += 2) {
        bits[index] = 1;
    }
    signal::Pulses pulses;
    signal::append_symbols(pulses, signal::two_tone_code(), bits, 1, signal::Level::high);
    CHECK(decode(play(pulses)).files.empty());
}
