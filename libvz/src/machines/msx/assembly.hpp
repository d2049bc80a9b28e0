// From copies to a file, and how far it can be trusted when nothing has a checksum.
#pragma once

#include "machines/tape_format.hpp"

namespace vz::machines::msx {

bool same_file(const Copy& first, const Copy& second);
Reading assemble(std::span<const Copy* const> copies);

} // namespace vz::machines::msx
