// How often the decoder trusts a wrong file, on simulated tapes worn to around the point of failure, and whether it
// finds files in sound that holds none. Usage: bench_honesty [TAPES_OF_EACH_KIND [MINUTES_OF_OTHER_SOUND [SEED]]]
#include "machines/vz/recorder.hpp"
#include "support/files.hpp"
#include "support/worn_vz.hpp"

#include <fmt/core.h>

#include <map>

using namespace vz;
using namespace vz::test;

namespace {

int try_worn_tapes(std::string_view kind, int tapes, unsigned seed) {
    std::map<std::string_view, int> counts;
    for (int tape = 0; tape < tapes; ++tape) {
        std::seed_seq seeds{seed, static_cast<unsigned>(tape), static_cast<unsigned>(kind.size())};
        std::mt19937 random(seeds);
        const File file = tape % 3 == 0 ? random_program(random, 20) : random_binary(random, 512);
        const signal::Pulses pulses = tape % 4 == 0 ? machines::vz::record(file) : as_the_rom_saves(file);
        const Contents contents = decode(wear_to_the_brink(pulses, kind, random));
        counts["lost"] += contents.files.empty() ? 1 : 0;
        for (const Reading& reading : contents.files) {
            const bool lie = reading.status != Status::damaged && reading.file != file;
            ++counts[lie ? "wrong" : to_string(reading.status)];
            counts["ruined"] += 10 * wrong_bytes(reading.file.data, file.data) > file.data.size() ? 1 : 0;
            if (lie) {
                fmt::print("tape {} of {} is wrong but {}\n", tape, kind, to_string(reading.status));
            }
        }
    }
    fmt::print("{:14}{:6}{:10}{:9}{:18}{:11}{:19}\n", kind, counts["ok"], counts["repaired"], counts["damaged"],
               counts["ruined"], counts["lost"], counts["wrong"]);
    return counts["wrong"];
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
    const int tapes = argc > 1 ? std::stoi(argv[1]) : 150;
    const int minutes = argc > 2 ? std::stoi(argv[2]) : 60;
    const unsigned seed = argc > 3 ? std::stoi(argv[3]) : 1;
    fmt::print("wear              ok  repaired  damaged  (over 10% wrong)  not found  wrong but trusted\n");
    int wrong = 0;
    for (const std::string_view kind : kinds_of_wear()) {
        wrong += try_worn_tapes(kind, tapes, seed);
    }
    return files_in_other_sound(minutes, seed) == 0 && wrong == 0 ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
