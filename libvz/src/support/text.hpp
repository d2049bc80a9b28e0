// ASCII classes and small text helpers that do not depend on the locale.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vz {

constexpr bool is_digit(int c) {
    return c >= '0' && c <= '9';
}

constexpr bool is_lower(int c) {
    return c >= 'a' && c <= 'z';
}

constexpr bool is_letter(int c) {
    return (c >= 'A' && c <= 'Z') || is_lower(c);
}

constexpr bool is_printable(int c) {
    return c >= ' ' && c <= '~';
}

constexpr char to_upper(char c) {
    return is_lower(c) ? static_cast<char>(c - 'a' + 'A') : c;
}

inline std::string to_upper(std::string_view text) {
    std::string upper(text);
    for (char& c : upper) {
        c = to_upper(c);
    }
    return upper;
}

inline std::string to_lower(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        c = is_letter(c) && !is_lower(c) ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

inline bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
    return std::find(choices.begin(), choices.end(), text) != choices.end();
}

/// The first place from `at` on that holds neither a space nor a tab, or the size.
inline std::size_t skip_spaces(std::string_view text, std::size_t at = 0) {
    return std::min(text.find_first_not_of(" \t", at), text.size());
}

/// Without any of these characters at its end.
inline std::string trimmed_end(std::string_view text, std::string_view blanks = " ") {
    return std::string(text.substr(0, text.find_last_not_of(blanks) + 1));
}

/// Takes a line from the front of the text, and gives it without its end: one of `ends`, or CR and LF together.
inline std::string_view take_line(std::string_view& text, std::string_view ends = "\r\n") {
    const std::string_view line = text.substr(0, text.find_first_of(ends));
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    return line;
}

/// Nothing unless there are just `count` hexadecimal digits, which is at most 4.
inline std::optional<std::uint16_t> parse_hex(std::string_view digits, std::size_t count) {
    std::uint16_t value = 0;
    const char* const end = digits.data() + digits.size();
    const auto parsed = std::from_chars(digits.data(), end, value, 16);
    return digits.size() == count && parsed.ec == std::errc() && parsed.ptr == end ? std::optional(value)
                                                                                   : std::nullopt;
}

/// "1 byte", "2 bytes".
inline std::string count_of(std::size_t count, std::string_view noun) {
    return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

inline std::vector<std::string_view> split_words(std::string_view text) {
    std::vector<std::string_view> words;
    for (std::size_t at = skip_spaces(text); at < text.size();) {
        const std::size_t end = std::min(text.find_first_of(" \t", at), text.size());
        words.push_back(text.substr(at, end - at));
        at = skip_spaces(text, end);
    }
    return words;
}

/// Appends to a list whose items are separated by commas.
inline void add_to_list(std::string& list, std::string_view item) {
    list += list.empty() ? "" : ", ";
    list += item;
}

} // namespace vz
