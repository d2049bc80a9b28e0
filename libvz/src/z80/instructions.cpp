// The opcodes that have no prefix, and their forms with IX and IY.
#include "z80/instructions.hpp"

#include "z80/alu.hpp"
#include "z80/operands.hpp"

namespace vz::z80 {
namespace {

template <Index Using>
void execute_indexed(Core& cpu);

void jump_relative_if(Core& cpu, bool taken) {
    const auto displacement = static_cast<std::int8_t>(cpu.next_byte());
    if (taken) {
        cpu.idle(address_addition_ticks);
        cpu.jump(cpu.pc + displacement);
    }
}

/// NOP, EX AF,AF', DJNZ and JR.
template <int Y>
void relative_jump_group(Core& cpu) {
    Registers& regs = cpu.regs;
    if constexpr (Y == 1) {
        regs.set_af(std::exchange(regs.other_af, regs.af()));
    } else if constexpr (Y == 2) {
        cpu.idle(1);
        regs.bc -= 0x100;
        jump_relative_if(cpu, high(regs.bc) != 0);
    } else if constexpr (Y == 3) {
        jump_relative_if(cpu, true);
    } else if constexpr (Y >= 4) {
        jump_relative_if(cpu, holds<Y - 4>(regs));
    }
}

/// Loads and stores through BC, DE or an address.
template <int P, bool Load, Index Using>
void indirect_load_group(Core& cpu) {
    Registers& regs = cpu.regs;
    if constexpr (P == 2) {
        transfer_word<Load>(cpu, pointer<Using>(regs));
    } else {
        const Word address = P == 3 ? cpu.next_word() : pair<P>(regs);
        if constexpr (Load) {
            regs.memptr = address + 1;
            regs.a = cpu.read(address);
        } else {
            regs.memptr = join(regs.a, address + 1);
            cpu.write(address, regs.a);
        }
    }
}

template <int Target, Index Using>
void load_constant(Core& cpu) {
    if constexpr (Target == memory_operand) {
        const Word address = operand_address<Using>(cpu, address_addition_ticks - Core::memory_ticks);
        cpu.write(address, cpu.next_byte());
    } else {
        set<Target, Using>(cpu.regs, cpu.next_byte());
    }
}

template <Fields Op, Index Using>
void first_quarter(Core& cpu, Byte last_q) {
    Registers& regs = cpu.regs;
    if constexpr (Op.z == 0) {
        relative_jump_group<Op.y>(cpu);
    } else if constexpr (Op.z == 1 && Op.q == 0) {
        pair<Op.p, Using>(regs) = cpu.next_word();
    } else if constexpr (Op.z == 1) {
        cpu.idle(7);
        pointer<Using>(regs) = add_words(regs, pointer<Using>(regs), pair<Op.p, Using>(regs));
    } else if constexpr (Op.z == 2) {
        indirect_load_group<Op.p, Op.q == 1, Using>(cpu);
    } else if constexpr (Op.z == 3) {
        cpu.idle(2);
        pair<Op.p, Using>(regs) += Op.q == 0 ? 1 : -1;
    } else if constexpr (Op.z < 6) {
        modify_operand<Op.y, Using, count<Op.z == 5>>(cpu);
    } else if constexpr (Op.z == 6) {
        load_constant<Op.y, Using>(cpu);
    } else {
        change_accumulator<Op.y>(regs, last_q);
    }
}

/// LD r,r' and HALT. Beside (IX+d), H and L are themselves.
template <int Target, int Source, Index Using>
void move(Core& cpu) {
    if constexpr (Target == memory_operand && Source == memory_operand) {
        cpu.regs.halted = true;
        cpu.look_at_interrupts();
    } else if constexpr (Target == memory_operand) {
        cpu.write(operand_address<Using>(cpu), get<Source>(cpu.regs));
    } else if constexpr (Source == memory_operand) {
        set<Target>(cpu.regs, read_operand<Source, Using>(cpu));
    } else {
        set<Target, Using>(cpu.regs, get<Source, Using>(cpu.regs));
    }
}

/// POP, RET, EXX, JP (HL) and LD SP,HL.
template <Fields Op, Index Using>
void pop_group(Core& cpu) {
    Registers& regs = cpu.regs;
    if constexpr (Op.q == 0 && Op.p == 3) {
        regs.set_af(cpu.pop());
    } else if constexpr (Op.q == 0) {
        pair<Op.p, Using>(regs) = cpu.pop();
    } else if constexpr (Op.p == 0) {
        cpu.jump(cpu.pop());
    } else if constexpr (Op.p == 1) {
        std::swap(regs.bc, regs.other_bc);
        std::swap(regs.de, regs.other_de);
        std::swap(regs.hl, regs.other_hl);
    } else if constexpr (Op.p == 2) {
        cpu.pc = pointer<Using>(regs);
    } else {
        cpu.idle(2);
        regs.sp = pointer<Using>(regs);
    }
}

void exchange_with_stack(Core& cpu, Word& value) {
    cpu.regs.memptr = cpu.pop();
    cpu.idle(1);
    cpu.push(std::exchange(value, cpu.regs.memptr));
    cpu.idle(2);
}

/// JP, the CB prefix, OUT (n),A, IN A,(n), EX (SP),HL, EX DE,HL, DI and EI.
template <int Y, Index Using>
void mixed_group(Core& cpu) {
    Registers& regs = cpu.regs;
    if constexpr (Y == 0) {
        cpu.jump(cpu.next_word());
    } else if constexpr (Y == 1 && Using == Index::hl) {
        dispatch(cpu, bit_instructions, cpu.fetch_opcode());
    } else if constexpr (Y == 1) {
        operand_address<Using>(cpu, address_addition_ticks - Core::memory_ticks);
        dispatch(cpu, indexed_bit_instructions, cpu.next_byte());
    } else if constexpr (Y == 2) {
        const Word port = join(regs.a, cpu.next_byte());
        regs.memptr = join(regs.a, port + 1);
        cpu.out(port, regs.a);
    } else if constexpr (Y == 3) {
        const Word port = join(regs.a, cpu.next_byte());
        regs.memptr = port + 1;
        regs.a = cpu.in(port);
    } else if constexpr (Y == 4) {
        exchange_with_stack(cpu, pointer<Using>(regs));
    } else if constexpr (Y == 5) {
        std::swap(regs.de, regs.hl);
    } else if constexpr (Y == 6) {
        regs.iff1 = regs.iff2 = false;
    } else {
        regs.iff1 = regs.iff2 = true;
        cpu.hold_interrupts();
    }
}

/// PUSH, CALL and the prefixes DD, ED and FD.
template <Fields Op, Index Using>
void push_group(Core& cpu) {
    if constexpr (Op.q == 0) {
        cpu.idle(1);
        cpu.push(Op.p == 3 ? cpu.regs.af() : pair<Op.p, Using>(cpu.regs));
    } else if constexpr (Op.p == 0) {
        cpu.call(cpu.next_word());
    } else if constexpr (Op.p == 2) {
        dispatch(cpu, extended_instructions, cpu.fetch_opcode());
    } else {
        execute_indexed<Op.p == 1 ? Index::ix : Index::iy>(cpu);
    }
}

template <Fields Op, Index Using>
void last_quarter(Core& cpu) {
    Registers& regs = cpu.regs;
    if constexpr (Op.z == 0) {
        cpu.idle(1);
        if (holds<Op.y>(regs)) {
            cpu.jump(cpu.pop());
        }
    } else if constexpr (Op.z == 1) {
        pop_group<Op, Using>(cpu);
    } else if constexpr (Op.z == 2 || Op.z == 4) {
        regs.memptr = cpu.next_word();
        if (holds<Op.y>(regs)) {
            Op.z == 2 ? cpu.jump(regs.memptr) : cpu.call(regs.memptr);
        }
    } else if constexpr (Op.z == 3) {
        mixed_group<Op.y, Using>(cpu);
    } else if constexpr (Op.z == 5) {
        push_group<Op, Using>(cpu);
    } else if constexpr (Op.z == 6) {
        accumulate<Op.y>(regs, cpu.next_byte());
    } else {
        cpu.call(Op.y * 8);
    }
}

template <int Opcode, Index Using>
void execute(Core& cpu) {
    constexpr Fields op = fields_of(Opcode);
    [[maybe_unused]] const Byte last_q = cpu.regs.q;
    if constexpr (Opcode != ix_prefix && Opcode != iy_prefix) {
        cpu.regs.q = 0;
    }
    if constexpr (op.x == 0) {
        first_quarter<op, Using>(cpu, last_q);
    } else if constexpr (op.x == 1) {
        move<op.y, op.z, Using>(cpu);
    } else if constexpr (op.x == 2) {
        accumulate<op.y>(cpu.regs, read_operand<op.z, Using>(cpu));
    } else {
        last_quarter<op, Using>(cpu);
    }
}

template <Index Using>
constexpr InstructionTable table = for_each_opcode([](auto opcode) { return &instruction<execute<opcode, Using>>; });

template <Index Using>
void execute_indexed(Core& cpu) {
    const Byte opcode = cpu.sense(cpu.pc);
    if (opcode == ix_prefix || opcode == iy_prefix) [[unlikely]] {
        // Only the last of a row of prefixes counts. Each runs alone, so that no row can outlast a deadline.
        cpu.hold_interrupts();
        return;
    }
    cpu.begin_m1();
    ++cpu.pc;
    dispatch(cpu, table<Using>, opcode);
}

/// Compilers make a jump table of this chain of comparisons.
template <int... Opcode>
void execute_one_of(Core& cpu, int opcode, std::integer_sequence<int, Opcode...> /*all*/) {
    static_cast<void>(((opcode == Opcode && (execute<Opcode, Index::hl>(cpu), true)) || ...));
}

} // namespace

const InstructionTable instructions = table<Index::hl>;

[[gnu::flatten]] void execute_while_quiet(State& state) {
    Core cpu(state);
    while (cpu.now < state.quiet_until && cpu.memory.is_plain_code(cpu.pc)) {
        cpu.begin_m1();
        execute_one_of(cpu, cpu.memory[cpu.pc++], std::make_integer_sequence<int, 256>{});
    }
    cpu.save_cursor();
}

} // namespace vz::z80
