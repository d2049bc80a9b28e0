// From the copies of a file to its best reading, block by block.
#pragma once

#include "machines/z9001/hearing.hpp"

namespace vz::machines::z9001 {

/// Whether two copies hold the very same file. They must have enough in common to show it.
bool same_file(const Hearing& first, const Hearing& second);
/// The best reading of one file from its copies, the least doubtful first.
Reading assemble(std::span<const Hearing* const> copies);

} // namespace vz::machines::z9001
