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

} // namespace

Stop Cpu::run(Devices& devices, Ticks deadline) {
    core_.devices = &devices;
    deadline_ = deadline;
    while (core_.now < deadline_) {
        if (std::exchange(reported_stop_, std::nullopt) == core_.regs.pc) {
            execute_instruction();
        } else if (take_due_interrupt()) {
            continue;
        } else if (core_.regs.halted) {
            wait_in_halt(deadline_);
        } else if (core_.memory.is_stop(core_.regs.pc)) {
            reported_stop_ = core_.regs.pc;
            return Stop::address;
        } else {
            const bool held = core_.interrupts_held_at == core_.now;
            core_.quiet_until = held ? 0 : deadline_;
            execute_instruction();
            execute_while_quiet();
        }
    }
    return Stop::deadline;
}

void Cpu::step(Devices& devices) {
    core_.devices = &devices;
    reported_stop_.reset();
    if (take_due_interrupt()) {
        return;
    }
    if (core_.regs.halted) {
        wait_in_halt(core_.now + 1);
    } else {
        execute_instruction();
    }
}

void Cpu::end_run() {
    deadline_ = 0;
    core_.look_at_interrupts();
}

void Cpu::request_interrupt(bool requested) {
    interrupt_requested_ = requested;
    core_.look_at_interrupts();
}

void Cpu::request_nmi() {
    nmi_requested_ = true;
    core_.look_at_interrupts();
}

void Cpu::enter(Word routine, Word return_address) {
    core_.regs.sp -= 2;
    core_.memory.set_word(core_.regs.sp, return_address);
    core_.regs.pc = routine;
    core_.regs.halted = false;
    reported_stop_.reset();
}

void Cpu::leave() {
    core_.regs.pc = core_.memory.word(core_.regs.sp);
    core_.regs.sp += 2;
    reported_stop_.reset();
}

void Cpu::execute_instruction() {
    instructions[core_.fetch_opcode()](core_);
}

void Cpu::execute_while_quiet() {
    while (core_.now < core_.quiet_until && core_.memory.is_plain_code(core_.regs.pc)) {
        core_.begin_m1();
        instructions[core_.memory[core_.regs.pc++]](core_);
    }
}

// A halted Z80 goes on making M1 cycles, to refresh memory.
void Cpu::wait_in_halt(Ticks deadline) {
    const Ticks cycles = (deadline - core_.now - 1) / core_.fetch_ticks + 1;
    core_.now += cycles * core_.fetch_ticks;
    core_.regs.refresh_count += static_cast<Byte>(cycles);
}

bool Cpu::take_due_interrupt() {
    const bool maskable_due = interrupt_requested_ && core_.regs.iff1 && core_.interrupts_held_at != core_.now;
    if (!nmi_requested_ && !maskable_due) {
        return false;
    }
    core_.regs.halted = false;
    core_.regs.q = 0;
    if (nmi_requested_) {
        take_nmi();
    } else {
        take_interrupt();
    }
    return true;
}

void Cpu::take_nmi() {
    nmi_requested_ = false;
    core_.regs.iff1 = false;
    core_.begin_m1();
    core_.call(nmi_address);
}

void Cpu::take_interrupt() {
    Registers& regs = core_.regs;
    if (core_.iff2_copied_at == core_.now) {
        regs.f &= ~flag::parity;
    }
    interrupt_requested_ = false;
    regs.iff1 = regs.iff2 = false;
    core_.begin_m1();
    core_.idle(acknowledge_wait_ticks);
    const Byte from_bus = core_.devices->acknowledge_interrupt();
    if (regs.interrupt_mode == 0) {
        execute_from_bus(from_bus);
    } else if (regs.interrupt_mode == 1) {
        core_.call(mode_1_address);
    } else {
        core_.call(regs.pc);
        core_.jump(core_.read_word(join(regs.i, from_bus)));
    }
}

void Cpu::execute_from_bus(Byte opcode) {
    if (opcode != call_opcode && opcode != jump_opcode) {
        instructions[opcode](core_);
        return;
    }
    const Byte first = core_.devices->acknowledge_interrupt();
    const Word target = join(core_.devices->acknowledge_interrupt(), first);
    core_.idle(2 * Core::memory_ticks);
    if (opcode == call_opcode) {
        core_.call(target);
    } else {
        core_.jump(target);
    }
}

} // namespace vz::z80
