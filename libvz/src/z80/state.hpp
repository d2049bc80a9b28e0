// What a Cpu consists of. Boards use z80/cpu.hpp instead.
#pragma once

#include "z80/devices.hpp"
#include "z80/memory.hpp"

namespace vz::z80 {

constexpr int plain_fetch_ticks = 4;

struct State {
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
};

} // namespace vz::z80
