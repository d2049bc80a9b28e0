// The address space: one flat array, with a mark on each byte that needs more than a load or a store.
#pragma once

#include "z80/registers.hpp"

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace vz::z80 {

enum class Access : Byte {
    ram = 0,
    rom = 1,    ///< Writes are ignored.
    device = 2, ///< Reads and writes go to Devices.
};

/// It starts as RAM full of zeros. The accessors here are the board's own: they ignore Access and take no time.
/// Addresses wrap at the end.
class Memory {
public:
    static constexpr std::size_t size = 0x10000;

    Byte& operator[](Word address) { return bytes_[address]; }
    Byte operator[](Word address) const { return bytes_[address]; }

    Word word(Word address) const { return join(bytes_[static_cast<Word>(address + 1)], bytes_[address]); }
    void set_word(Word address, Word value);

    void store(Word address, std::span<const Byte> bytes);
    std::vector<Byte> copy(Word address, std::size_t count) const;

    /// Both ends are included. The contents stay, so a bank that is switched out can be a device for a while.
    void map(Word first, Word last, Access access);
    /// Stores the image and makes it read-only.
    void map_rom(Word address, std::span<const Byte> image);
    /// Where no chip answers, reads give FF and writes are lost.
    void map_nothing(Word first, Word last);

    /// Makes Cpu::run return before each instruction that begins here.
    void set_stop(Word address, bool stop = true);

    bool is_device(Word address) const { return (marks_[address] & static_cast<Byte>(Access::device)) != 0; }
    bool is_ram(Word address) const { return (marks_[address] & access_marks) == 0; }
    bool is_stop(Word address) const { return (marks_[address] & stop_mark) != 0; }
    /// True where an opcode can be fetched with no further thought.
    bool is_plain_code(Word address) const { return marks_[address] <= static_cast<Byte>(Access::rom); }

private:
    static constexpr Byte access_marks = 3;
    static constexpr Byte stop_mark = 4;

    std::array<Byte, size> bytes_{};
    std::array<Byte, size> marks_{};
};

} // namespace vz::z80
