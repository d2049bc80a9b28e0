// What a machine makes of a program that it loads as text, which it takes as if it were typed.
#pragma once

#include "basic/dialect.hpp"

namespace vz::basic {

struct TypedProgram {
    Bytes program;
    std::string objection; ///< About the first line that the ROM would refuse, or from which it would drop something.
};

/// The rows are in the machine's codes, and have no escapes.
TypedProgram type_in(std::span<const std::string_view> rows, const Dialect& dialect);

} // namespace vz::basic
