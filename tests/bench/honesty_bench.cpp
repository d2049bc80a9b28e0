// How often the decoder trusts a wrong file, on simulated tapes worn to around the point of failure, and whether it
// finds files in sound that holds none.
// Usage: bench_honesty [TAPES_OF_EACH_KIND [MINUTES_OF_OTHER_SOUND [SEED [MACHINE]]]]
#include "helpers/files.hpp"
#include "helpers/wear_kinds.hpp"
#include "helpers/worn_vz.hpp"
#include "machines/machine.hpp"
#include "machines/recorder.hpp"

#include <fmt/core.h>

#include <map>

using namespace vz;
using namespace vz::test;

namespace {

using Counts = std::map<std::string_view, int>;

File file_for(const machines::Machine& machine, int tape, std::mt19937& random) {
    if (tape % 3 == 0) {
        const std::string text = list(random_program(random, 20)).text;
        return only(tokenize(text, {.machine = std::string(machine.name), .name = "L"}).files);
    }
    File file = random_binary(random, 512);
    file.machine = machine.name;
    return file;
}

signal::Pulses saved(const machines::Machine& machine, int tape, const File& file) {
    const machines::Recorder& recorder = machine.recorder();
    return machine.name == "vz" && tape % 4 != 0 ? as_the_rom_saves(file)
                                                 : recorder.record(file, recorder.bauds.front());
}

std::string summary_of(const File& file) {
    return fmt::format("{} {} \"{}\" of {} bytes", file.machine, to_string(file.type), display_name(file),
                       file.data.size());
}

void tally(const Contents& contents, const File& truth, std::string_view tape, Counts& counts) {
    counts["lost"] += contents.files.empty() ? 1 : 0;
    for (const Reading& reading : contents.files) {
        const File& file = reading.file;
        const bool exact = std::tie(file.machine, file.type, file.name, file.start, file.data) ==
                           std::tie(truth.machine, truth.type, truth.name, truth.start, truth.data);
        const bool lie = reading.status != Status::damaged && !exact;
        ++counts[lie ? "wrong" : to_string(reading.status)];
        counts["checked lie"] += lie && reading.status != Status::unchecked ? 1 : 0;
        counts["ruined"] += 10 * wrong_bytes(file.data, truth.data) > truth.data.size() ? 1 : 0;
        if (lie) {
            fmt::print("{}: {} was read as {}, {}, with {} wrong\n", tape, summary_of(truth), summary_of(file),
                       to_string(reading.status), wrong_bytes(file.data, truth.data));
        }
    }
}

void print_row(std::string_view title, Counts counts) {
    fmt::print("{:14}{:6}{:10}{:11}{:9}{:18}{:11}{:20}\n", title, counts["ok"], counts["repaired"], counts["unchecked"],
               counts["damaged"], counts["ruined"], counts["lost"], counts["wrong"]);
}

/// Returns how many wrong files were `ok` or `repaired`. `unchecked` promises less.
int try_worn_tapes(const machines::Machine& machine, int tapes, unsigned seed) {
    fmt::print("{:14}    ok  repaired  unchecked  damaged  (over 10% wrong)  not found  wrong, not damaged\n",
               machine.name);
    Counts all;
    for (const std::string_view kind : kinds_of_wear()) {
        Counts counts;
        for (int tape = 0; tape < tapes; ++tape) {
            const std::string label = fmt::format("{} {} {} of seed {}", kind, machine.name, tape, seed);
            std::seed_seq seeds(label.begin(), label.end());
            std::mt19937 random(seeds);
            const signal::Pulses pulses = saved(machine, tape, file_for(machine, tape, random));
            // A tape may pad a file or hold no name, so the truth is what the unworn one gives.
            const File truth = decode_one(play(pulses)).file;
            tally(decode(wear_to_the_brink(pulses, kind, random)), truth, label, counts);
        }
        print_row(kind, counts);
        for (const auto& [outcome, count] : counts) {
            all[outcome] += count;
        }
    }
    print_row("all", all);
    return all["checked lie"];
}

std::size_t files_in_other_sound(int minutes, unsigned seed) {
    std::mt19937 random(seed);
    std::size_t in_sounds = 0;
    std::size_t in_noise = 0;
    for (int minute = 0; minute < minutes; ++minute) {
        in_sounds += decode(other_sounds(60, random)).files.size();
        in_noise += decode(quiet(60, 22050).hiss(0, random).low_pass(1000 + 150 * (minute % 60), 2)).files.size();
    }
    fmt::print("files in {0} minutes of speech-like sounds and tones: {1}; in {0} minutes of noise: {2}\n", minutes,
               in_sounds, in_noise);
    return in_sounds + in_noise;
}

} // namespace

int main(int argc, char** argv) try {
    const int tapes = argc > 1 ? std::stoi(argv[1]) : 100;
    const int minutes = argc > 2 ? std::stoi(argv[2]) : 60;
    const unsigned seed = argc > 3 ? std::stoi(argv[3]) : 1;
    int wrong = 0;
    for (const machines::Machine* machine : machines::candidates(argc > 4 ? argv[4] : "")) {
        wrong += try_worn_tapes(*machine, tapes, seed);
    }
    return files_in_other_sound(minutes, seed) == 0 && wrong == 0 ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
