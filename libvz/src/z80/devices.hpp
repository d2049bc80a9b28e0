// What a Z80 can reach besides plain memory.
#pragma once

#include "z80/registers.hpp"

namespace vz::z80 {

/// By default nothing answers. `now` is the T-state in which the data is on the bus.
class Devices {
public:
    static constexpr Byte idle_bus = 0xFF;

    virtual ~Devices() = default;

    /// The port is all 16 address lines.
    virtual Byte in(Word /*port*/, Ticks /*now*/) { return idle_bus; }
    virtual void out(Word /*port*/, Byte /*value*/, Ticks /*now*/) {}

    /// For addresses mapped as Access::device.
    virtual Byte read(Word /*address*/, Ticks /*now*/) { return idle_bus; }
    virtual void write(Word /*address*/, Byte /*value*/, Ticks /*now*/) {}

    /// An interrupt is being taken: gives the vector in mode 2, or the instruction in mode 0. That may be any
    /// instruction of one byte, or a CALL or JP, whose address is then asked for byte by byte.
    virtual Byte acknowledge_interrupt() { return idle_bus; }
    /// RETI has run, which the chips of a Zilog daisy chain watch for.
    virtual void interrupt_served() {}
};

} // namespace vz::z80
