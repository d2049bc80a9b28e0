// The instruction set, as tables of functions that are made at compile time from each opcode's bit fields.
#pragma once

#include "z80/core.hpp"

#include <utility>

namespace vz::z80 {

/// Does all of an instruction that follows the fetch of its opcode.
using Instruction = Cursor (*)(State&, Cursor);
using InstructionTable = std::array<Instruction, 256>;

extern const InstructionTable instructions;
extern const InstructionTable bit_instructions;      ///< After CB.
extern const InstructionTable extended_instructions; ///< After ED.

/// After DD CB or FD CB and the displacement, which has left the operand's address in MEMPTR.
extern const InstructionTable indexed_bit_instructions;

/// The fast path: runs until State::quiet_until, or until PC reaches a stop or a device.
void execute_while_quiet(State& state);

template <void (*Execute)(Core&)>
[[gnu::flatten]] Cursor instruction(State& state, Cursor cursor) {
    Core cpu(state, cursor);
    Execute(cpu);
    return {cpu.now, cpu.pc};
}

inline void dispatch(Core& cpu, const InstructionTable& table, Byte opcode) {
    cpu.move_to(table[opcode](cpu.state, {cpu.now, cpu.pc}));
}

/// Calls `pick` with each opcode as a std::integral_constant, and gathers what it returns.
template <class Pick>
constexpr auto for_each_opcode(Pick pick) {
    return [&]<int... Opcode>(std::integer_sequence<int, Opcode...>) {
        return std::array{pick(std::integral_constant<int, Opcode>{})...};
    }
    (std::make_integer_sequence<int, 256>{});
}

} // namespace vz::z80
