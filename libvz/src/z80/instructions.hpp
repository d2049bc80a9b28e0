// The instruction set, as tables of functions that are made at compile time from each opcode's bit fields.
#pragma once

#include "z80/core.hpp"

#include <utility>

namespace vz::z80 {

/// Does all of an instruction that follows the fetch of its opcode.
using Instruction = void (*)(Core&);
using InstructionTable = std::array<Instruction, 256>;

extern const InstructionTable instructions;
extern const InstructionTable bit_instructions;      ///< After CB.
extern const InstructionTable extended_instructions; ///< After ED.

/// The rest of DD CB or FD CB, whose last opcode byte follows the displacement.
void execute_indexed_bit_instruction(Core& cpu, Word address);

/// Calls `pick` with each opcode as a std::integral_constant, and gathers what it returns.
template <class Pick>
constexpr auto for_each_opcode(Pick pick) {
    return [&]<int... Opcode>(std::integer_sequence<int, Opcode...>) {
        return std::array{pick(std::integral_constant<int, Opcode>{})...};
    }
    (std::make_integer_sequence<int, 256>{});
}

} // namespace vz::z80
