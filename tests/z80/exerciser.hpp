// Runs Frank Cringle's instruction exercisers, zexdoc and zexall, which need two calls of CP/M.
#pragma once

#include "z80/cpu.hpp"

#include <string>

namespace vz::test {

constexpr z80::Word cpm_exit = 0x0000;
constexpr z80::Word cpm_call = 0x0005;
constexpr z80::Word cpm_program = 0x0100;

/// The published total of T-states counts a RET for each system call, and one HALT at the exit.
inline z80::Memory cpm_memory(std::span<const z80::Byte> program) {
    z80::Memory memory;
    memory[cpm_exit] = 0x76;
    memory[cpm_call] = 0xC9;
    memory.store(cpm_program, program);
    return memory;
}

class Exerciser {
public:
    explicit Exerciser(std::span<const z80::Byte> program) {
        cpu_.memory() = cpm_memory(program);
        cpu_.memory().set_stop(cpm_exit);
        cpu_.memory().set_stop(cpm_call);
        cpu_.regs().pc = cpm_program;
    }

    void run(z80::Ticks deadline) {
        z80::Devices none;
        while (cpu_.run(none, deadline) == z80::Stop::address && cpu_.regs().pc == cpm_call) {
            print();
        }
        cpu_.step(none);
    }

    const z80::Cpu& cpu() const { return cpu_; }
    const std::string& output() const { return output_; }

private:
    void print() {
        constexpr z80::Byte print_character = 2;
        if (z80::low(cpu_.regs().bc) == print_character) {
            output_ += static_cast<char>(cpu_.regs().de);
            return;
        }
        for (z80::Word at = cpu_.regs().de; cpu_.memory()[at] != '$'; ++at) {
            output_ += static_cast<char>(cpu_.memory()[at]);
        }
    }

    z80::Cpu cpu_;
    std::string output_;
};

} // namespace vz::test
