#include "support/utf8.hpp"

#include <array>
#include <bit>
#include <cstdint>

namespace vz {
namespace {

/// The first character that takes 1, 2, 3 and 4 bytes of UTF-8, and the end of Unicode.
constexpr std::array<char32_t, 5> utf8_steps{0, 0x80, 0x800, 0x10000, 0x110000};

} // namespace

void append_utf8(std::string& text, char32_t character) {
    int trailing = 0;
    while (trailing < 3 && character >= utf8_steps[trailing + 1]) {
        ++trailing;
    }
    const unsigned lead = trailing == 0 ? 0 : 0xFF80U >> trailing;
    text += static_cast<char>(lead | character >> 6 * trailing);
    while (trailing-- > 0) {
        text += static_cast<char>(0x80 | (character >> 6 * trailing & 0x3F));
    }
}

char32_t take_utf8(std::string_view text, std::size_t& at) {
    const auto lead = static_cast<std::uint8_t>(text[at++]);
    const auto size = static_cast<std::size_t>(std::countl_one(lead));
    if (size == 0) {
        return lead;
    }
    if (size == 1 || size > 4 || text.size() - at < size - 1) {
        return replacement_character;
    }
    char32_t character = lead & 0x7FU >> size;
    for (const char byte : text.substr(at, size - 1)) {
        if ((byte & 0xC0) != 0x80) {
            return replacement_character;
        }
        character = character << 6 | (byte & 0x3F);
    }
    const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
    if (character < utf8_steps[size - 1] || character >= utf8_steps[size] || surrogate) {
        return replacement_character;
    }
    at += size - 1;
    return character;
}

} // namespace vz
