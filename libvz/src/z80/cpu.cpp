#include "z80/cpu.hpp"

#include "z80/instructions.hpp"

#include <utility>

namespace vz::z80 {
namespace {

constexpr Word nmi_address = 0x0066;
constexpr Word mode_1_address = 0x0038;
constexpr int acknowledge_wait_ticks = 2;
constexpr Byte call_opcode = 0xCD;
constexpr Byte jump_opcode = 0xC3;

void execute_from_bus(Core& cpu, Byte opcode) {
    if (opcode != call_opcode && opcode != jump_opcode) {
        dispatch(cpu, instructions, opcode);
        return;
    }
    const Byte first = cpu.devices().acknowledge_interrupt();
    const Word target = join(cpu.devices().acknowledge_interrupt(), first);
    cpu.idle(2 * Core::memory_ticks);
    if (opcode == call_opcode) {
        cpu.call(target);
    } else {
        cpu.jump(target);
    }
}

void take_interrupt(Core& cpu) {
    Registers& regs = cpu.regs;
    if (cpu.state.iff2_copied_at == cpu.now) {
        regs.f &= ~flag::parity;
    }
    regs.iff1 = regs.iff2 = false;
    cpu.begin_m1();
    cpu.idle(acknowledge_wait_ticks);
    const Byte from_bus = cpu.devices().acknowledge_interrupt();
    if (regs.interrupt_mode == 0) {
        execute_from_bus(cpu, from_bus);
    } else if (regs.interrupt_mode == 1) {
        cpu.call(mode_1_address);
    } else {
        cpu.call(cpu.pc);
        cpu.jump(cpu.read_word(join(regs.i, from_bus)));
    }
}

void take_nmi(Core& cpu) {
    cpu.regs.iff1 = false;
    cpu.begin_m1();
    cpu.call(nmi_address);
}

} // namespace

Stop Cpu::run(Devices& devices, Ticks deadline) {
    state_.devices = &devices;
    deadline_ = deadline;
    while (state_.now < deadline_) {
        if (std::exchange(reported_stop_, std::nullopt) == state_.regs.pc) {
            execute_instruction();
        } else if (take_due_interrupt()) {
            continue;
        } else if (state_.regs.halted) {
            wait_in_halt(deadline_);
        } else if (state_.memory.is_stop(state_.regs.pc)) {
            reported_stop_ = state_.regs.pc;
            return Stop::address;
        } else {
            const bool held = state_.interrupts_held_at == state_.now;
            state_.quiet_until = held ? 0 : deadline_;
            execute_instruction();
            execute_while_quiet(state_);
        }
    }
    return Stop::deadline;
}

void Cpu::step(Devices& devices) {
    state_.devices = &devices;
    reported_stop_.reset();
    if (take_due_interrupt()) {
        return;
    }
    if (state_.regs.halted) {
        wait_in_halt(state_.now + 1);
    } else {
        execute_instruction();
    }
}

void Cpu::end_run() {
    deadline_ = 0;
    state_.quiet_until = 0;
}

void Cpu::request_interrupt(bool requested) {
    interrupt_requested_ = requested;
    state_.quiet_until = 0;
}

void Cpu::request_nmi() {
    nmi_requested_ = true;
    state_.quiet_until = 0;
}

void Cpu::enter(Word routine, Word return_address) {
    state_.regs.sp -= 2;
    state_.memory.set_word(state_.regs.sp, return_address);
    state_.regs.pc = routine;
    state_.regs.halted = false;
    reported_stop_.reset();
}

void Cpu::leave() {
    state_.regs.pc = state_.memory.word(state_.regs.sp);
    state_.regs.sp += 2;
    reported_stop_.reset();
}

void Cpu::execute_instruction() {
    Core cpu(state_);
    dispatch(cpu, instructions, cpu.fetch_opcode());
    cpu.save_cursor();
}

// A halted Z80 goes on making M1 cycles, to refresh memory.
void Cpu::wait_in_halt(Ticks deadline) {
    const Ticks cycles = (deadline - state_.now - 1) / state_.fetch_ticks + 1;
    state_.now += cycles * state_.fetch_ticks;
    state_.regs.refresh_count += static_cast<Byte>(cycles);
}

bool Cpu::take_due_interrupt() {
    const bool maskable_due = interrupt_requested_ && state_.regs.iff1 && state_.interrupts_held_at != state_.now;
    if (!nmi_requested_ && !maskable_due) {
        return false;
    }
    state_.regs.halted = false;
    state_.regs.q = 0;
    Core cpu(state_);
    if (std::exchange(nmi_requested_, false)) {
        take_nmi(cpu);
    } else {
        interrupt_requested_ = false;
        take_interrupt(cpu);
    }
    cpu.save_cursor();
    return true;
}

} // namespace vz::z80
