// File names from UTF-8 into a machine's characters.
#pragma once

#include "machines/language.hpp"

namespace vz::machines {

/// Drops what the machine lacks, and cuts the rest to length.
Bytes fitted_name(std::string_view text, const Language& language);

/// Throws Error::Kind::usage for a name that is too long or has a character that the machine lacks.
Bytes exact_name(std::string_view text, const Language& language);

} // namespace vz::machines
