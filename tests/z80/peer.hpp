// libz80ex, as a second opinion and a yardstick.
#pragma once

#include "z80/memory.hpp"

#include <z80ex/z80ex.h>

#include <memory>

namespace vz::test {

/// What a port gives, in comparisons of two CPUs.
constexpr z80::Byte port_value(z80::Word port) {
    return z80::low(z80::high(port) * 31 + port);
}

class Peer {
public:
    z80::Memory memory;
    std::vector<std::pair<z80::Word, z80::Byte>> sent;
    z80::Byte interrupt_byte = 0xFF;

    Peer() : cpu_(z80ex_create(read, this, write, this, in, this, out, this, acknowledge, this), z80ex_destroy) {}
    Peer(const Peer&) = delete;
    Peer& operator=(const Peer&) = delete;

    Z80EX_CONTEXT* cpu() { return cpu_.get(); }

private:
    static Peer& self(void* peer) { return *static_cast<Peer*>(peer); }
    static z80::Byte read(Z80EX_CONTEXT*, z80::Word address, int, void* peer) { return self(peer).memory[address]; }
    static void write(Z80EX_CONTEXT*, z80::Word address, z80::Byte value, void* peer) {
        self(peer).memory[address] = value;
    }
    static z80::Byte in(Z80EX_CONTEXT*, z80::Word port, void*) { return port_value(port); }
    static void out(Z80EX_CONTEXT*, z80::Word port, z80::Byte value, void* peer) {
        self(peer).sent.emplace_back(port, value);
    }
    static z80::Byte acknowledge(Z80EX_CONTEXT*, void* peer) { return self(peer).interrupt_byte; }

    std::unique_ptr<Z80EX_CONTEXT, decltype(&z80ex_destroy)> cpu_;
};

} // namespace vz::test
