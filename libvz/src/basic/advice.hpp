// Mistakes that the tokenizer accepts, and that would show only when the program runs.
#pragma once

#include "basic/program.hpp"

namespace vz::basic {

struct Advice {
    std::size_t line = 0;   ///< An index into the lines.
    std::size_t offset = 0; ///< In that line's text.
    std::string text;
};

/// Jumps to missing lines, hidden keywords that were typed, keywords inside names, and names that the interpreter
/// cannot tell apart. Each name is reported once. `family` is where to look for a dialect that has a hidden keyword.
std::vector<Advice> advise(std::span<const Line> lines, const Dialect& dialect, std::span<const Dialect> family);

/// How many characters LIST prints for the line, with its number.
std::size_t listed_length(const Line& line, const Dialect& dialect);

} // namespace vz::basic
