// Where in memory and in a program a fault lies.
#pragma once

#include <vz/types.hpp>

namespace vz::machines {

/// Fills in the address and the BASIC lines of each fault in the payload. File::machine must be set.
void locate_faults(Reading& reading);

} // namespace vz::machines
