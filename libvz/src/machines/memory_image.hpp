// The image formats that hold only memory, and so serve every machine.
#pragma once

#include "machines/image_format.hpp"

namespace vz::machines {

/// It never matches, because nothing in it shows what it is, and it reads as starting at 0.
const ImageFormat& raw_binary();
const ImageFormat& intel_hex();

/// Says how far the file runs past FFFF; empty if it does not.
std::string overrun_of(const File& file);

} // namespace vz::machines
