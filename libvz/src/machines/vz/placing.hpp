// Puts the bits after a break at their right addresses, by BASIC's links, the length in the header, and other copies.
#pragma once

#include "machines/vz/hearing.hpp"

namespace vz::machines::vz {

/// `bits` begins with the start address.
std::vector<Run> place_program(Bits bits);

/// `bits` begins with a record's text, or somewhere in a body whose beginning is lost.
std::vector<Run> place_loose(Bits bits, bool starts_a_byte);

/// Where the run's bits agree with the reference beyond chance, within `reach` bits of where it is now.
std::optional<std::int64_t> place_by_content(const Run& run, signal::SoftView reference, std::int64_t reach);

/// The bodies of copies of one file, moved into line with each other. The first must be located if any is.
/// A copy that cannot be brought into line gives an empty body.
std::vector<signal::SoftBytes> aligned_bodies(std::span<const Hearing* const> copies);

} // namespace vz::machines::vz
