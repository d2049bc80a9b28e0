// Arithmetic and its flags.
#pragma once

#include "z80/registers.hpp"

#include <array>
#include <bit>

namespace vz::z80 {

inline void set_flags(Registers& regs, unsigned flags) {
    regs.q = regs.f = low(flags);
}

constexpr unsigned flag_if(bool condition, Byte flags) {
    return condition ? flags : 0;
}

/// The flags that follow from a result alone, parity among them.
inline constexpr auto logic_flags = [] {
    std::array<Byte, 256> table{};
    for (unsigned value = 0; value < table.size(); ++value) {
        table[value] = low((value & (flag::sign | flag::undocumented)) | flag_if(value == 0, flag::zero) |
                           flag_if(std::popcount(value) % 2 == 0, flag::parity));
    }
    return table;
}();

inline unsigned result_flags(Byte result) {
    return logic_flags[result] & ~flag::parity;
}

/// From the carries into each bit of a sum or difference, with the carry out in bit 8.
inline unsigned carry_flags(unsigned carries) {
    const unsigned overflow = (carries >> 5 ^ carries >> 6) & flag::parity;
    return (carries & flag::half_carry) | overflow | (carries >> 8 & flag::carry);
}

template <bool Subtract>
Byte add_bytes(Registers& regs, unsigned left, unsigned right, unsigned carry) {
    const unsigned result = Subtract ? left - right - carry : left + right + carry;
    set_flags(regs, result_flags(low(result)) | carry_flags(left ^ right ^ result) | flag_if(Subtract, flag::subtract));
    return low(result);
}

/// ADD, ADC, SUB, SBC, AND, XOR, OR or CP.
template <int Operation>
void accumulate(Registers& regs, Byte value) {
    if constexpr (Operation < 4) {
        const unsigned carry = Operation % 2 == 1 ? regs.f & flag::carry : 0;
        regs.a = add_bytes<(Operation >= 2)>(regs, regs.a, value, carry);
    } else if constexpr (Operation == 4) {
        regs.a &= value;
        set_flags(regs, logic_flags[regs.a] | flag::half_carry);
    } else if constexpr (Operation < 7) {
        regs.a = Operation == 5 ? regs.a ^ value : regs.a | value;
        set_flags(regs, logic_flags[regs.a]);
    } else {
        add_bytes<true>(regs, regs.a, value, 0);
        set_flags(regs, (regs.f & ~flag::undocumented) | (value & flag::undocumented));
    }
}

/// INC or DEC.
template <bool Down>
Byte count(Registers& regs, Byte value) {
    const unsigned carry = regs.f & flag::carry;
    const Byte result = add_bytes<Down>(regs, value, 1, 0);
    set_flags(regs, (regs.f & ~flag::carry) | carry);
    return result;
}

/// ADC or SBC. The flags are those of the high bytes, except that zero looks at both.
template <bool Subtract>
Word add_words_with_carry(Registers& regs, unsigned left, unsigned right) {
    const unsigned carry = regs.f & flag::carry;
    const unsigned result = Subtract ? left - right - carry : left + right + carry;
    regs.memptr = left + 1;
    set_flags(regs, (high(result) & (flag::sign | flag::undocumented)) | carry_flags((left ^ right ^ result) >> 8) |
                        flag_if(static_cast<Word>(result) == 0, flag::zero) | flag_if(Subtract, flag::subtract));
    return result;
}

/// The flags that ADD HL and the one-byte operations on A leave alone.
constexpr unsigned lasting_flags = flag::sign | flag::zero | flag::parity;

inline Word add_words(Registers& regs, unsigned left, unsigned right) {
    const unsigned result = left + right;
    regs.memptr = left + 1;
    set_flags(regs, (regs.f & lasting_flags) | (high(result) & flag::undocumented) |
                        (high(left ^ right ^ result) & flag::half_carry) | result >> 16);
    return result;
}

/// RLC, RRC, RL, RR, SLA, SRA, SLL or SRL.
template <int Operation>
Byte shift(Registers& regs, Byte value) {
    constexpr bool leftward = Operation % 2 == 0;
    const unsigned leaving = leftward ? value >> 7 : value & 1;
    const std::array<unsigned, 4> entering = {leaving, regs.f & 1U, leftward ? 0U : value >> 7U, leftward ? 1U : 0U};
    const Byte result = leftward ? value << 1 | entering[Operation / 2] : value >> 1 | entering[Operation / 2] << 7;
    set_flags(regs, logic_flags[result] | leaving);
    return result;
}

/// BIT. `leaked` is the byte that supplies the undocumented flags.
inline void test_bit(Registers& regs, Byte masked_value, Byte leaked) {
    set_flags(regs, (logic_flags[masked_value] & ~flag::undocumented) | (leaked & flag::undocumented) |
                        flag::half_carry | (regs.f & flag::carry));
}

inline void decimal_adjust(Registers& regs) {
    const bool carry = (regs.f & flag::carry) != 0 || regs.a > 0x99;
    const bool half_carry = (regs.f & flag::half_carry) != 0 || (regs.a & 0x0F) > 9;
    const unsigned correction = flag_if(carry, 0x60) | flag_if(half_carry, 0x06);
    const unsigned subtract = regs.f & flag::subtract;
    const Byte result = subtract != 0 ? regs.a - correction : regs.a + correction;
    set_flags(regs,
              logic_flags[result] | ((regs.a ^ result) & flag::half_carry) | subtract | flag_if(carry, flag::carry));
    regs.a = result;
}

/// RLCA, RRCA, RLA, RRA, DAA, CPL, SCF or CCF. `last_q` is Q as the instruction before left it.
template <int Operation>
void change_accumulator(Registers& regs, Byte last_q) {
    const unsigned lasting = regs.f & lasting_flags;
    const unsigned carry = regs.f & flag::carry;
    if constexpr (Operation < 4) {
        regs.a = shift<Operation>(regs, regs.a);
        set_flags(regs, lasting | (regs.f & ~lasting_flags));
    } else if constexpr (Operation == 4) {
        decimal_adjust(regs);
    } else if constexpr (Operation == 5) {
        regs.a = ~regs.a;
        set_flags(regs, lasting | carry | (regs.a & flag::undocumented) | flag::half_carry | flag::subtract);
    } else {
        const unsigned leaked = ((last_q ^ regs.f) | regs.a) & flag::undocumented;
        set_flags(regs, lasting | leaked | (Operation == 7 && carry != 0 ? flag::half_carry : flag::carry));
    }
}

} // namespace vz::z80
