// The registers and conditions that an opcode's fields name, chosen at compile time.
#pragma once

#include "z80/core.hpp"
#include "z80/opcode.hpp"

namespace vz::z80 {

/// BC, DE, HL or SP.
template <int Pair, Index Using = Index::hl>
Word& pair(Registers& regs) {
    if constexpr (Pair == 0) {
        return regs.bc;
    } else if constexpr (Pair == 1) {
        return regs.de;
    } else if constexpr (Pair == 3) {
        return regs.sp;
    } else if constexpr (Using == Index::hl) {
        return regs.hl;
    } else {
        return Using == Index::ix ? regs.ix : regs.iy;
    }
}

template <Index Using>
Word& pointer(Registers& regs) {
    return pair<2, Using>(regs);
}

template <int Register, Index Using = Index::hl>
Byte get(Registers& regs) {
    static_assert(Register != memory_operand);
    if constexpr (Register == 7) {
        return regs.a;
    } else {
        const Word both = pair<Register / 2, Using>(regs);
        return Register % 2 == 0 ? high(both) : low(both);
    }
}

template <int Register, Index Using = Index::hl>
void set(Registers& regs, Byte value) {
    static_assert(Register != memory_operand);
    if constexpr (Register == 7) {
        regs.a = value;
    } else {
        Word& both = pair<Register / 2, Using>(regs);
        both = Register % 2 == 0 ? join(value, low(both)) : join(high(both), value);
    }
}

constexpr int address_addition_ticks = 5;

/// HL, or IX or IY plus the next byte. `addition_ticks` is the part of the addition that no other cycle hides.
template <Index Using>
Word operand_address(Core& cpu, int addition_ticks = address_addition_ticks) {
    if constexpr (Using == Index::hl) {
        return cpu.regs.hl;
    } else {
        const auto displacement = static_cast<std::int8_t>(cpu.next_byte());
        cpu.idle(addition_ticks);
        return cpu.regs.memptr = pointer<Using>(cpu.regs) + displacement;
    }
}

template <int Operand, Index Using>
Byte read_operand(Core& cpu) {
    if constexpr (Operand == memory_operand) {
        return cpu.read(operand_address<Using>(cpu));
    } else {
        return get<Operand, Using>(cpu.regs);
    }
}

/// Replaces a register or a byte of memory by `change(regs, value)`.
template <int Operand, Index Using, auto Change>
void modify_operand(Core& cpu) {
    if constexpr (Operand == memory_operand) {
        const Word address = operand_address<Using>(cpu);
        const Byte value = cpu.read(address);
        cpu.idle(1);
        cpu.write(address, Change(cpu.regs, value));
    } else {
        set<Operand, Using>(cpu.regs, Change(cpu.regs, get<Operand, Using>(cpu.regs)));
    }
}

/// LD (nn),rr or LD rr,(nn).
template <bool Load>
void transfer_word(Core& cpu, Word& value) {
    const Word address = cpu.next_word();
    cpu.regs.memptr = address + 1;
    if constexpr (Load) {
        value = cpu.read_word(address);
    } else {
        cpu.write_word(address, value);
    }
}

/// NZ, Z, NC, C, PO, PE, P or M.
template <int Condition>
bool holds(const Registers& regs) {
    constexpr std::array tested = {flag::zero, flag::carry, flag::parity, flag::sign};
    return ((regs.f & tested[Condition / 2]) != 0) == (Condition % 2 == 1);
}

} // namespace vz::z80
