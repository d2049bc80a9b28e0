// Checks on what the decoder gives back.
#pragma once

#include "machines/vz/recorder.hpp"
#include "support/catch.hpp"
#include "support/worn_vz.hpp"

namespace vz::test {

inline Reading only_file(const Contents& contents) {
    REQUIRE(contents.files.size() == 1);
    return contents.files.front();
}

inline void check_trusted_and_exact(const Contents& contents, const File& file) {
    const Reading reading = only_file(contents);
    CAPTURE(reading.faults.size(), reading.faults.empty() ? 0 : reading.faults.front().offset);
    CHECK(reading.status != Status::damaged);
    CHECK(wrong_bytes(reading.file.data, file.data) == 0);
    CHECK((reading.file.name == file.name && reading.file.start == file.start && reading.file.type == file.type));
}

/// Every wrong byte lies in a fault that is not called repaired.
inline void check_faults_cover_errors(const Reading& reading, const File& file) {
    for (std::size_t at = 0; at < file.data.size(); ++at) {
        if (at >= reading.file.data.size() || reading.file.data[at] != file.data[at]) {
            CAPTURE(at);
            CHECK(std::any_of(reading.faults.begin(), reading.faults.end(), [at](const Fault& fault) {
                return fault.kind != FaultKind::repaired && at >= fault.offset && at < fault.offset + fault.length;
            }));
        }
    }
}

/// A real machine shows where each byte ends, and a converter does not.
inline signal::Pulses pulses_of(const File& file, bool by_the_rom) {
    return by_the_rom ? as_the_rom_saves(file) : machines::vz::record(file);
}

} // namespace vz::test
