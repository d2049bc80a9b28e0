// The machine cycles from which every instruction is made. Each takes its own time, so that the T-states of an
// instruction are not in any table. Boards use z80/cpu.hpp instead.
#pragma once

#include "z80/devices.hpp"
#include "z80/memory.hpp"

namespace vz::z80 {

struct Core {
    static constexpr int plain_fetch_ticks = 4;
    static constexpr int memory_ticks = 3;
    static constexpr int port_ticks = 4;

    Registers regs;
    Ticks now = 0;
    /// Until then instructions follow each other with no look at interrupts.
    Ticks quiet_until = 0;
    Ticks fetch_ticks = plain_fetch_ticks;
    /// When the last EI or idle prefix ended. No interrupt is taken directly after one.
    Ticks interrupts_held_at = -1;
    /// When the last LD A,I or LD A,R ended. An interrupt directly after one clears the copy of IFF2.
    Ticks iff2_copied_at = -1;
    Devices* devices = nullptr; ///< Valid only while instructions run.
    Memory memory;

    void idle(int ticks) { now += ticks; }
    void look_at_interrupts() { quiet_until = 0; }
    void hold_interrupts() {
        interrupts_held_at = now;
        look_at_interrupts();
    }

    Byte sense(Word address) const {
        if (memory.is_device(address)) [[unlikely]] {
            return devices->read(address, now - 1);
        }
        return memory[address];
    }

    void begin_m1() {
        now += fetch_ticks;
        ++regs.refresh_count;
    }

    Byte fetch_opcode() {
        begin_m1();
        return sense(regs.pc++);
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
            devices->write(address, value, now - 1);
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

    Byte next_byte() { return read(regs.pc++); }

    Word next_word() {
        const Word address = regs.pc;
        regs.pc += 2;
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
        return devices->in(port, now - 1);
    }

    void out(Word port, Byte value) {
        now += port_ticks;
        devices->out(port, value, now - 1);
    }

    void jump(Word target) { regs.pc = regs.memptr = target; }

    void call(Word target) {
        idle(1);
        push(regs.pc);
        jump(target);
    }
};

} // namespace vz::z80
