#include "machines/emulation/board.hpp"

#include "basic/program.hpp"
#include "support/bytes.hpp"

namespace vz::machines {

std::optional<unsigned> Board::line_in_cell(z80::Word address) const {
    constexpr z80::Word direct_command = 0xFFFF;
    const z80::Word line = cpu.memory().word(address);
    return line == direct_command ? std::nullopt : std::optional<unsigned>(line);
}

std::optional<std::uint16_t> Board::first_difference(std::uint16_t address, ByteView bytes) const {
    for (const std::uint8_t byte : bytes) {
        if (cpu.memory()[address] != byte) {
            return address;
        }
        ++address;
    }
    return std::nullopt;
}

std::optional<std::uint16_t> Board::first_difference_in_program(std::uint16_t address, ByteView bytes) const {
    Bytes expected = to_bytes(bytes);
    for (std::size_t offset = 0;
         offset + basic::end_marker_bytes <= expected.size() && word_at(expected, offset) != 0;) {
        const std::size_t link = cpu.memory().word(address + offset);
        if (link <= address + offset + basic::line_header_bytes) {
            break;
        }
        put_word(expected, offset, link);
        offset = link - address;
    }
    return first_difference(address, expected);
}

} // namespace vz::machines
