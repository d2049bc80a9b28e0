// Changes to a program's text that leave what it does alone.
#pragma once

#include "basic/program.hpp"

namespace vz::basic {

/// Numbers the lines from `first`, and makes every reference follow. One to a missing line stays as it is.
/// The last number must not pass highest_line_number.
void renumber(std::span<Line> lines, unsigned first, unsigned step, const Dialect& dialect);

/// Turns the pointers that RUN leaves in `lines`, which are those of `program`, back into line numbers, as LIST and
/// CSAVE do. Returns how many there were.
std::size_t resolve_line_pointers(std::span<Line> lines, const Program& program, const Dialect& dialect);

/// The text with spaces between keywords and what they run into.
Bytes with_spaces(ByteView text, const Dialect& dialect);

} // namespace vz::basic
