// The opcodes after ED. Those that mean nothing take their 8 T-states and do nothing.
#include "z80/alu.hpp"
#include "z80/instructions.hpp"
#include "z80/operands.hpp"

namespace vz::z80 {
namespace {

void copy_special_register(Core& cpu, Byte value) {
    Registers& regs = cpu.regs;
    regs.a = value;
    set_flags(regs, result_flags(value) | flag_if(regs.iff2, flag::parity) | (regs.f & flag::carry));
    cpu.state.iff2_copied_at = cpu.now;
}

/// RLD or RRD.
void rotate_digits(Core& cpu, bool leftward) {
    Registers& regs = cpu.regs;
    const Byte value = cpu.read(regs.hl);
    cpu.idle(4);
    cpu.write(regs.hl, leftward ? value << 4 | (regs.a & 0x0F) : regs.a << 4 | value >> 4);
    regs.a = (regs.a & 0xF0) | (leftward ? value >> 4 : value & 0x0F);
    regs.memptr = regs.hl + 1;
    set_flags(regs, logic_flags[regs.a] | (regs.f & flag::carry));
}

/// LD I,A, LD R,A, LD A,I, LD A,R, RRD and RLD.
template <int Y>
void special_group(Core& cpu) {
    Registers& regs = cpu.regs;
    if constexpr (Y < 4) {
        cpu.idle(1);
    }
    if constexpr (Y == 0) {
        regs.i = regs.a;
    } else if constexpr (Y == 1) {
        regs.set_r(regs.a);
    } else if constexpr (Y < 4) {
        copy_special_register(cpu, Y == 2 ? regs.i : regs.r());
    } else if constexpr (Y < 6) {
        rotate_digits(cpu, Y == 5);
    }
}

/// IN r,(C) or OUT (C),r. In the place of (HL), IN sets only the flags and OUT sends 0.
template <int Register, bool Output>
void transfer_port(Core& cpu) {
    Registers& regs = cpu.regs;
    regs.memptr = regs.bc + 1;
    if constexpr (!Output) {
        const Byte value = cpu.in(regs.bc);
        set_flags(regs, logic_flags[value] | (regs.f & flag::carry));
        if constexpr (Register != memory_operand) {
            set<Register>(regs, value);
        }
    } else if constexpr (Register == memory_operand) {
        cpu.out(regs.bc, 0);
    } else {
        cpu.out(regs.bc, get<Register>(regs));
    }
}

/// RETN or RETI, which differ only to the chips that watch the bus.
void return_from_interrupt(Core& cpu, bool is_reti) {
    cpu.regs.iff1 = cpu.regs.iff2;
    cpu.jump(cpu.pop());
    cpu.look_at_interrupts();
    if (is_reti) {
        cpu.devices().interrupt_served();
    }
}

template <Fields Op>
void second_quarter(Core& cpu) {
    Registers& regs = cpu.regs;
    if constexpr (Op.z < 2) {
        transfer_port<Op.y, Op.z == 1>(cpu);
    } else if constexpr (Op.z == 2) {
        cpu.idle(7);
        regs.hl = add_words_with_carry<Op.q == 0>(regs, regs.hl, pair<Op.p>(regs));
    } else if constexpr (Op.z == 3) {
        transfer_word<Op.q == 1>(cpu, pair<Op.p>(regs));
    } else if constexpr (Op.z == 4) {
        regs.a = add_bytes<true>(regs, 0, regs.a, 0);
    } else if constexpr (Op.z == 5) {
        return_from_interrupt(cpu, Op.y == 1);
    } else if constexpr (Op.z == 6) {
        regs.interrupt_mode = interrupt_mode_of(Op.y);
    } else {
        special_group<Op.y>(cpu);
    }
}

// Each of the block instructions moves by `step`, which is 1 or -1, and says whether a repeating form goes on.

/// Bit 3 stays where it is, and bit 1 lands in bit 5.
unsigned block_leak(unsigned value) {
    return (value & 0x08) | (value << 4 & 0x20);
}

bool block_load(Core& cpu, int step) {
    Registers& regs = cpu.regs;
    const Byte value = cpu.read(regs.hl);
    cpu.write(regs.de, value);
    cpu.idle(2);
    regs.hl += step;
    regs.de += step;
    const bool more = --regs.bc != 0;
    set_flags(regs, (regs.f & (flag::sign | flag::zero | flag::carry)) | block_leak(regs.a + value) |
                        flag_if(more, flag::parity));
    return more;
}

bool block_compare(Core& cpu, int step) {
    Registers& regs = cpu.regs;
    const Byte value = cpu.read(regs.hl);
    cpu.idle(5);
    regs.hl += step;
    regs.memptr += step;
    const bool more = --regs.bc != 0;
    const Byte difference = regs.a - value;
    const unsigned half_carry = (regs.a ^ value ^ difference) & flag::half_carry;
    set_flags(regs, (result_flags(difference) & ~flag::undocumented) | half_carry | flag::subtract |
                        block_leak(difference - (half_carry >> 4)) | flag_if(more, flag::parity) |
                        (regs.f & flag::carry));
    return more && difference != 0;
}

/// The flags come from a sum that the CPU makes of the byte and the low half of an address.
bool finish_block_port(Registers& regs, Byte value, Byte addend) {
    const unsigned sum = value + addend;
    const Byte left = high(regs.bc);
    set_flags(regs, result_flags(left) | flag_if(value >= 0x80, flag::subtract) |
                        flag_if(sum > 0xFF, flag::half_carry | flag::carry) |
                        (logic_flags[(sum & 7) ^ left] & flag::parity));
    return left != 0;
}

bool block_in(Core& cpu, int step) {
    Registers& regs = cpu.regs;
    cpu.idle(1);
    const Byte value = cpu.in(regs.bc);
    regs.memptr = regs.bc + step;
    regs.bc -= 0x100;
    cpu.write(regs.hl, value);
    regs.hl += step;
    return finish_block_port(regs, value, low(regs.memptr));
}

bool block_out(Core& cpu, int step) {
    Registers& regs = cpu.regs;
    cpu.idle(1);
    const Byte value = cpu.read(regs.hl);
    regs.bc -= 0x100;
    regs.memptr = regs.bc + step;
    cpu.out(regs.bc, value);
    regs.hl += step;
    return finish_block_port(regs, value, low(regs.hl));
}

/// While a port instruction winds PC back, the ALU counts B once more and leaves traces in two flags.
unsigned repeated_port_flags(const Registers& regs) {
    const Byte left = high(regs.bc);
    Byte counted = left;
    if ((regs.f & flag::carry) != 0) {
        counted += (regs.f & flag::subtract) != 0 ? -1 : 1;
    }
    const unsigned odd_parity = ~logic_flags[counted & 7] & flag::parity;
    return ((regs.f & ~flag::half_carry) ^ odd_parity) | ((left ^ counted) & flag::half_carry);
}

void repeat(Core& cpu, bool uses_port) {
    Registers& regs = cpu.regs;
    cpu.idle(address_addition_ticks);
    cpu.pc -= 2;
    regs.memptr = cpu.pc + 1;
    const unsigned flags = uses_port ? repeated_port_flags(regs) : regs.f;
    set_flags(regs, (flags & ~flag::undocumented) | (high(cpu.pc) & flag::undocumented));
}

template <int Opcode>
void execute(Core& cpu) {
    constexpr Fields op = fields_of(Opcode);
    if constexpr (op.x == 1) {
        second_quarter<op>(cpu);
    } else if constexpr (op.x == 2 && op.y >= 4 && op.z < 4) {
        constexpr auto once = std::array{block_load, block_compare, block_in, block_out}[op.z];
        if (once(cpu, op.q == 0 ? 1 : -1) && op.y >= 6) {
            repeat(cpu, op.z >= 2);
        }
    }
}

} // namespace

const InstructionTable extended_instructions =
    for_each_opcode([](auto opcode) { return &instruction<execute<opcode>>; });

} // namespace vz::z80
