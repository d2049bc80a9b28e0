// What a family of computers gives the rest of the library.
#pragma once

#include <vz/types.hpp>

namespace vz::machines {

struct Hardware;    // machines/hardware.hpp
struct ImageFormat; // machines/image_format.hpp
struct Language;    // machines/language.hpp
struct Recorder;    // machines/recorder.hpp
struct TapeFormat;  // machines/tape_format.hpp

struct Machine {
    std::string_view name;
    std::string_view title;
    const Language& (*language)();
    const std::vector<ImageFormat>& (*images)();
    const Recorder& (*recorder)();
    const TapeFormat& (*tape_format)();
    const Hardware& (*hardware)();
};

/// The default comes first.
std::span<const Machine* const> all_machines();

/// An empty name gives the default. Throws Error::Kind::usage, naming the choices, for an unknown one.
const Machine& machine_named(std::string_view name);

/// The named machine, or all of them for an empty name.
std::vector<const Machine*> candidates(std::string_view name);

} // namespace vz::machines
