#include "decode/saves.hpp"
#include "helpers/catch.hpp"
#include "helpers/errors.hpp"
#include "helpers/files.hpp"
#include "helpers/wear.hpp"
#include "machines/machine.hpp"
#include "machines/tape.hpp"

#include <limits>

using namespace vz::decode;
using namespace vz;
using namespace vz::machines;
using namespace vz::test;

namespace {

/// How many saves are left of a Nascom's, and a doubtful VZ file heard in the midst of it.
std::size_t saves_left(double nascom_doubt, int vz_channel) {
    SaveSorter sorter;
    sorter.add({{.machine = &machine_named("nascom"), .copy = {.time = {1, 16}, .doubt = nascom_doubt}},
                {.machine = &machine_named("vz"),
                 .copy = {.time = {12, 15}, .doubt = 200},
                 .reception = {.channel = vz_channel}}});
    return sorter.take(std::numeric_limits<double>::infinity()).size();
}

} // namespace

TEST_CASE("a save that was heard whole leaves no room for another machine's") {
    CHECK(saves_left(0, 0) == 1);
}

TEST_CASE("another machine's file may lie in a save's gap or on the other channel") {
    CHECK(saves_left(1024, 0) == 2);
    CHECK(saves_left(0, 1) == 2);
}

TEST_CASE("a clean file of one machine leaves no room for a clean one of another inside it") {
    SaveSorter sorter;
    sorter.add({{.machine = &machine_named("nascom"), .copy = {.time = {12, 15}}},
                {.machine = &machine_named("msx"), .copy = {.time = {1, 40}, .doubt = 0.001}}});
    CHECK(only(sorter.take(std::numeric_limits<double>::infinity())).front().machine->name == "msx");
}

TEST_CASE("a damaged file is not held back for a repeat that never comes") {
    const File file = only(tokenize("10 PRINT\"A LINE OF SOME LENGTH\"\n", {.machine = "z9001"}).files);
    Track track = play(tape_of(file, {}), 11025);
    const double end_seconds = decode_one(track).reception.value().time.end_seconds;
    track.erase(end_seconds - 0.5, 0.1);
    double seconds = 0;
    std::optional<double> given_at;
    const ReadOptions options{
        .on_file = [&](const Reading&) { given_at = seconds; },
        .on_progress = [&](const Progress& progress) { return (seconds = progress.seconds) > 0; }};
    CHECK(only_file(test::decode(track.append(quiet(100, 11025)), options)).status == Status::damaged);
    CHECK(given_at.value() == Approx(end_seconds + 60).margin(10));
}

TEST_CASE("a damaged version of a file is named beside it when merging") {
    File file{.machine = "vz", .type = FileType::binary, .name = {'A'}, .start = 0x9000, .data = Bytes(100, 7)};
    const Track first = play(tape_of(file, {}), 11025);
    file.data[5] = 8;
    Track second = play(tape_of(file, {}), 11025);
    second.erase(decode_one(second).reception.value().time.end_seconds - 0.5, 0.1);
    const Contents contents = decode_merged({first, second});
    REQUIRE(contents.files.size() == 2);
    CAPTURE(causes_of(contents.files[0]), causes_of(contents.files[1]));
    CHECK(contents.files[1].status == Status::damaged);
    CHECK(mentions(contents.files[0].notes.at(0), "in recording 2"));
    CHECK(mentions(contents.files[1].notes.at(0), "in recording 1"));
}

TEST_CASE("unclear bytes with no header give way to a file that lies among them") {
    const auto machines_left = [](Copy stream, Copy block) {
        stream.time = {1, 12};
        block.time = {8, 12};
        SaveSorter sorter;
        sorter.add(
            {{.machine = &machine_named("nascom"), .copy = stream}, {.machine = &machine_named("msx"), .copy = block}});
        std::string names;
        for (const Save& save : sorter.take(std::numeric_limits<double>::infinity())) {
            names += std::string(save.front().machine->name) + " ";
        }
        return names;
    };
    CHECK(machines_left({.claim = Claim::likely, .doubt = 900}, {.claim = Claim::likely, .doubt = 24}) == "msx ");
    CHECK(machines_left({.claim = Claim::likely, .doubt = 900}, {.doubt = 200}) == "msx ");
    CHECK(machines_left({.claim = Claim::likely, .doubt = 900}, {.claim = Claim::likely, .doubt = 200}) ==
          "nascom msx ");
    CHECK(machines_left({.doubt = 900}, {}) == "nascom msx ");
}
