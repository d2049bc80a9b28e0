// Runs Frank Cringle's instruction exercisers, zexdoc and zexall, which need two calls of CP/M.
#pragma once

#include "z80/cpu.hpp"

#include <string>

namespace vz::test {

constexpr z80::Word cpm_exit = 0x0000;
constexpr z80::Word cpm_call = 0x0005;
constexpr z80::Word cpm_program = 0x0100;

/// The usual harness, on which the published total of T-states rests: OUT (0),A at the exit, and IN A,(0) and RET at
/// the system call, whose address the program also takes for the top of its stack.
inline z80::Memory cpm_memory(std::span<const z80::Byte> program) {
    z80::Memory memory;
    memory.store(cpm_exit, std::array<z80::Byte, 2>{0xD3, 0x00});
    memory.store(cpm_call, std::array<z80::Byte, 3>{0xDB, 0x00, 0xC9});
    memory.store(cpm_program, program);
    return memory;
}

class Exerciser : public z80::Devices {
public:
    explicit Exerciser(std::span<const z80::Byte> program) {
        cpu_.memory() = cpm_memory(program);
        cpu_.regs().pc = cpm_program;
    }

    void run(z80::Ticks deadline) { cpu_.run(*this, deadline); }
    const z80::Cpu& cpu() const { return cpu_; }
    const std::string& output() const { return output_; }

    z80::Byte in(z80::Word /*port*/, z80::Ticks /*now*/) override {
        constexpr z80::Byte print_character = 2;
        if (z80::low(cpu_.regs().bc) == print_character) {
            output_ += static_cast<char>(cpu_.regs().de);
        } else {
            for (z80::Word at = cpu_.regs().de; cpu_.memory()[at] != '$'; ++at) {
                output_ += static_cast<char>(cpu_.memory()[at]);
            }
        }
        return 0;
    }

    void out(z80::Word /*port*/, z80::Byte /*value*/, z80::Ticks /*now*/) override { cpu_.end_run(); }

private:
    z80::Cpu cpu_;
    std::string output_;
};

} // namespace vz::test
