// All that a Z80 remembers from one instruction to the next.
#pragma once

#include <cstdint>

namespace vz::z80 {

using Byte = std::uint8_t;
using Word = std::uint16_t;
/// A count of T-states.
using Ticks = std::int64_t;

constexpr Byte high(unsigned word) {
    return static_cast<Byte>(word >> 8);
}

constexpr Byte low(unsigned word) {
    return static_cast<Byte>(word);
}

constexpr Word join(unsigned high_byte, unsigned low_byte) {
    return static_cast<Word>(high_byte << 8 | low(low_byte));
}

namespace flag {
constexpr Byte carry = 0x01;
constexpr Byte subtract = 0x02;
constexpr Byte parity = 0x04; ///< Also overflow.
constexpr Byte half_carry = 0x10;
constexpr Byte zero = 0x40;
constexpr Byte sign = 0x80;
/// Bits 3 and 5, which keep whatever last crossed the internal bus.
constexpr Byte undocumented = 0x28;
} // namespace flag

/// The defaults are the state after a reset.
struct Registers {
    Byte a = 0xFF;
    Byte f = 0xFF;
    Word bc = 0;
    Word de = 0;
    Word hl = 0;
    Word ix = 0;
    Word iy = 0;
    Word sp = 0xFFFF;
    Word pc = 0;
    Word other_af = 0;
    Word other_bc = 0;
    Word other_de = 0;
    Word other_hl = 0;
    Word memptr = 0; ///< The internal address latch, which BIT n,(HL) shows in the flags.
    Byte q = 0;      ///< F if the last instruction computed flags, and otherwise 0. SCF and CCF show it.
    Byte i = 0;
    unsigned refresh_count = 0; ///< Bits 0 to 6 of R.
    Byte refresh_top = 0;       ///< Bit 7 of R, which does not count.
    Byte interrupt_mode = 0;
    bool iff1 = false;
    bool iff2 = false;
    bool halted = false; ///< PC is then past the HALT.

    Word af() const { return join(a, f); }
    void set_af(Word value) {
        a = high(value);
        f = low(value);
    }

    Byte r() const { return (refresh_count & 0x7F) | (refresh_top & 0x80); }
    void set_r(Byte value) { refresh_count = refresh_top = value; }
};

} // namespace vz::z80
