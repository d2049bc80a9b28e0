#include "basic/charset.hpp"

#include <array>
#include <bit>

namespace vz::basic {
namespace {

template <typename Map>
std::optional<typename Map::mapped_type> look_up(const Map& map, typename Map::key_type key) {
    const auto found = map.find(key);
    return found == map.end() ? std::nullopt : std::optional(found->second);
}

/// The first character that takes 1, 2, 3 and 4 bytes of UTF-8, and the end of Unicode.
constexpr std::array<char32_t, 5> utf8_steps{0, 0x80, 0x800, 0x10000, 0x110000};

} // namespace

Charset::Charset() {
    for (CharacterCode code = ' '; code <= '~'; ++code) {
        characters_[code] = code;
        codes_[code] = code;
    }
}

void Charset::add(CharacterCode first, std::u32string_view characters) {
    CharacterCode code = first;
    for (const char32_t character : characters) {
        if (const auto old = character_of(code)) {
            codes_.erase(*old);
            characters_.erase(code);
        }
        if (character != replacement_character && codes_.emplace(character, code).second) {
            characters_[code] = character;
        }
        ++code;
    }
}

void Charset::add_inverse(std::uint8_t first, std::string_view characters) {
    for (const char character : characters) {
        inverse_[first++] = character;
    }
}

std::optional<char32_t> Charset::character_of(CharacterCode code) const {
    return look_up(characters_, code);
}

std::optional<CharacterCode> Charset::code_of(char32_t character) const {
    return look_up(codes_, character);
}

std::optional<char> Charset::inverse_of(std::uint8_t byte) const {
    return look_up(inverse_, byte);
}

std::optional<std::uint8_t> Charset::inverse_code_of(char character) const {
    for (const auto& [byte, plain] : inverse_) {
        if (plain == character) {
            return byte;
        }
    }
    return std::nullopt;
}

std::size_t Charset::size_at(ByteView bytes) const {
    return bytes.size() >= 2 && bytes[0] != 0 && bytes[0] < ' ' && characters_.contains(code_in(bytes.first(2))) ? 2
                                                                                                                 : 1;
}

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

} // namespace vz::basic
