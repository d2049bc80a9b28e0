// ASCII classes and small text helpers that do not depend on the locale.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace vz::basic {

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

inline bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
    return std::find(choices.begin(), choices.end(), text) != choices.end();
}

/// The first place from `at` on that holds neither a space nor a tab, or the size.
inline std::size_t skip_spaces(std::string_view text, std::size_t at = 0) {
    return std::min(text.find_first_not_of(" \t", at), text.size());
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

} // namespace vz::basic
