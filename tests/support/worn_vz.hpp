// VZ files and tapes to try the receiver on.
#pragma once

#include "support/wear.hpp"

namespace vz::test {

File random_binary(std::mt19937& random, std::size_t size);
File random_program(std::mt19937& random, std::size_t lines);

/// With CSAVE's own timing, which is slower than ours and draws out the end of each byte.
signal::Pulses as_the_rom_saves(const File& file);

/// When a byte of the payload passes in play() of the given pulses.
double seconds_at(const signal::Pulses& pulses, const File& file, std::size_t offset);

/// The kinds of wear that wear_to_the_brink() knows.
std::span<const std::string_view> kinds_of_wear();

/// A tape so worn that it reads about as often as not.
Track wear_to_the_brink(const signal::Pulses& pulses, std::string_view kind, std::mt19937& random);

/// Sounds that are no tape: vowels with a gliding pitch, chords, beeps, warbles and noise of several colours.
Track other_sounds(double seconds, std::mt19937& random);

} // namespace vz::test
