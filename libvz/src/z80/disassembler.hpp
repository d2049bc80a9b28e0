// Machine code as text.
#pragma once

#include "z80/registers.hpp"

#include <cstddef>
#include <span>
#include <string>

namespace vz::z80 {

struct Disassembly {
    std::string text;       ///< In Zilog's mnemonics with hexadecimal numbers, such as "LD A,(IX+$05)".
    std::size_t length = 0; ///< From 1 to 4 bytes.
};

/// The first instruction of `code`, which is not empty and lies at `address`. Undocumented instructions have their
/// usual names. Bytes that do nothing, or that the end of `code` cuts short, come back as "DB $ED,$00".
Disassembly disassemble(std::span<const Byte> code, Word address);

} // namespace vz::z80
