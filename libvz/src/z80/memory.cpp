#include "z80/memory.hpp"

#include <algorithm>

namespace vz::z80 {

void Memory::set_word(Word address, Word value) {
    bytes_[address] = low(value);
    bytes_[static_cast<Word>(address + 1)] = high(value);
}

void Memory::store(Word address, std::span<const Byte> bytes) {
    for (const Byte byte : bytes) {
        bytes_[address++] = byte;
    }
}

std::vector<Byte> Memory::copy(Word address, std::size_t count) const {
    std::vector<Byte> bytes(count);
    for (Byte& byte : bytes) {
        byte = bytes_[address++];
    }
    return bytes;
}

void Memory::map(Word first, Word last, Access access) {
    for (std::size_t address = first; address <= last; ++address) {
        marks_[address] = (marks_[address] & stop_mark) | static_cast<Byte>(access);
    }
}

void Memory::map_rom(Word address, std::span<const Byte> image) {
    if (!image.empty()) {
        store(address, image);
        map(address, address + image.size() - 1, Access::rom);
    }
}

void Memory::map_nothing(Word first, Word last) {
    std::fill(bytes_.begin() + first, bytes_.begin() + last + 1, 0xFF);
    map(first, last, Access::rom);
}

void Memory::set_stop(Word address, bool stop) {
    marks_[address] = (marks_[address] & access_marks) | (stop ? stop_mark : 0);
}

} // namespace vz::z80
