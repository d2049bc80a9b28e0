// From saves to a file.
#pragma once

#include "machines/nascom/save.hpp"

namespace vz::machines::nascom {

/// The best reading of one file from its copies, the least doubtful first. Copies that do not fit are left out.
Reading assemble(std::span<const Save* const> copies);

/// Whether two saves hold the very same file. They must have enough in common to show it.
bool same_file(const Save& first, const Save& second);

} // namespace vz::machines::nascom
