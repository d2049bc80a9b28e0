// The bit fields by which a Z80 decodes an opcode.
#pragma once

#include "z80/registers.hpp"

namespace vz::z80 {

/// An opcode is xxyyyzzz, and yyy is ppq.
struct Fields {
    int x;
    int y;
    int z;
    int p;
    int q;
};

constexpr Fields fields_of(int opcode) {
    return {opcode >> 6, opcode >> 3 & 7, opcode & 7, opcode >> 4 & 3, opcode >> 3 & 1};
}

/// Three bits name B, C, D, E, H, L, (HL) or A.
constexpr int memory_operand = 6;

/// Which register a prefix has put in the place of HL.
enum class Index { hl, ix, iy };

constexpr Byte bits_prefix = 0xCB;
constexpr Byte ix_prefix = 0xDD;
constexpr Byte extended_prefix = 0xED;
constexpr Byte iy_prefix = 0xFD;

/// The mode that ED 46 and its copies select, by the y field.
constexpr int interrupt_mode_of(int y) {
    return y % 4 < 2 ? 0 : y % 4 - 1;
}

} // namespace vz::z80
