// Unicode characters to bytes and back.
#pragma once

#include <string>
#include <string_view>

namespace vz {

constexpr char32_t replacement_character = 0xFFFD;

void append_utf8(std::string& text, char32_t character);

/// Takes the character at `at` and moves past it. A malformed sequence gives U+FFFD for its first byte.
char32_t take_utf8(std::string_view text, std::size_t& at);

} // namespace vz
