// A machine's characters as Unicode.
#pragma once

#include <vz/types.hpp>

namespace vz::basic {

/// A character's code is its byte, or a prefix byte times 256 plus the byte after it.
using CharacterCode = std::uint16_t;

class Charset {
public:
    /// Begins as printable ASCII.
    Charset();

    /// Gives consecutive codes their characters, replacing what they had. U+FFFD leaves a code with none, so that it
    /// lists as an escape; so does a character that another code already has.
    void add(CharacterCode first, std::u32string_view characters);
    /// Declares consecutive bytes to be the inverse video of these ASCII characters.
    void add_inverse(std::uint8_t first, std::string_view characters);

    std::optional<char32_t> character_of(CharacterCode code) const;
    std::optional<CharacterCode> code_of(char32_t character) const;
    std::optional<char> inverse_of(std::uint8_t byte) const;
    std::optional<std::uint8_t> inverse_code_of(char character) const;
    /// How many bytes the character that begins `bytes` takes: 2 for a known one with a prefix, otherwise 1.
    std::size_t size_at(ByteView bytes) const;

private:
    std::map<CharacterCode, char32_t> characters_;
    std::map<char32_t, CharacterCode> codes_;
    std::map<std::uint8_t, char> inverse_;
};

/// `bytes` is one character, as Charset::size_at() measures it.
inline CharacterCode code_in(ByteView bytes) {
    return static_cast<CharacterCode>(bytes.size() == 2 ? bytes[0] << 8 | bytes[1] : bytes[0]);
}

} // namespace vz::basic
