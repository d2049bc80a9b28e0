// The machine cycles from which every instruction is made. Each takes its own time, so that the T-states of an
// instruction are not in any table.
#pragma once

#include "z80/state.hpp"

namespace vz::z80 {

/// The two values that every instruction changes. They travel in the host's registers, not through State.
struct Cursor {
    Ticks now;
    Word pc;
};

/// A running CPU. It lives for one instruction, and is optimised away.
struct Core : Cursor {
    static constexpr int memory_ticks = 3;
    static constexpr int port_ticks = 4;

    State& state;
    Registers& regs;
    Memory& memory;

    Core(State& of, Cursor cursor) : Cursor(cursor), state(of), regs(of.regs), memory(of.memory) {}
    explicit Core(State& of) : Core(of, {of.now, of.regs.pc}) {}

    void save_cursor() const {
        state.now = now;
        regs.pc = pc;
    }
    void move_to(Cursor cursor) { static_cast<Cursor&>(*this) = cursor; }

    /// A device may look at the CPU, so that is brought up to date first.
    Devices& devices() const {
        save_cursor();
        return *state.devices;
    }

    void idle(int ticks) { now += ticks; }
    void look_at_interrupts() const { state.quiet_until = 0; }
    void hold_interrupts() const {
        state.interrupts_held_at = now;
        look_at_interrupts();
    }

    Byte sense(Word address) const {
        if (memory.is_device(address)) [[unlikely]] {
            return devices().read(address, now - 1);
        }
        return memory[address];
    }

    void begin_m1() {
        now += state.fetch_ticks;
        ++regs.refresh_count;
    }

    Byte fetch_opcode() {
        begin_m1();
        return sense(pc++);
    }

    Byte read(Word address) {
        now += memory_ticks;
        return sense(address);
    }

    void write(Word address, Byte value) {
        now += memory_ticks;
        if (memory.is_ram(address)) [[likely]] {
            memory[address] = value;
        } else if (memory.is_device(address)) {
            devices().write(address, value, now - 1);
        }
    }

    Word read_word(Word address) {
        const Byte first = read(address);
        return join(read(address + 1), first);
    }

    void write_word(Word address, Word value) {
        write(address, low(value));
        write(address + 1, high(value));
    }

    Byte next_byte() { return read(pc++); }

    Word next_word() {
        const Word address = pc;
        pc += 2;
        return read_word(address);
    }

    void push(Word value) {
        const Word top = regs.sp;
        regs.sp -= 2;
        write(top - 1, high(value));
        write(top - 2, low(value));
    }

    Word pop() {
        const Word top = regs.sp;
        regs.sp += 2;
        return read_word(top);
    }

    Byte in(Word port) {
        now += port_ticks;
        return devices().in(port, now - 1);
    }

    void out(Word port, Byte value) {
        now += port_ticks;
        devices().out(port, value, now - 1);
    }

    void jump(Word target) { pc = regs.memptr = target; }

    void call(Word target) {
        idle(1);
        push(pc);
        jump(target);
    }
};

} // namespace vz::z80
