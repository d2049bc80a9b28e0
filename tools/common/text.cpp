#include "common/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace vz::tools {
namespace {

bool is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

/// The length in bytes of the first character, or 0 if it is a control code or not UTF-8.
std::size_t printable_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) {
        return lead >= 0x20 && lead != 0x7F ? 1 : 0;
    }
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length < 2 || length > 4 || length > text.size()) {
        return 0;
    }
    char32_t code = lead & (0x7FU >> length);
    for (const char byte : text.substr(1, length - 1)) {
        if (!is_continuation(byte)) {
            return 0;
        }
        code = code << 6 | (byte & 0x3F);
    }
    // Below these lie the C1 controls and the overlong forms.
    constexpr std::array<char32_t, 3> lowest = {0xA0, 0x800, 0x10000};
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= lowest[length - 2] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

} // namespace

std::string printable(std::string_view text) {
    std::string safe;
    while (!text.empty()) {
        const auto length = printable_length(text);
        if (length == 0) {
            safe += fmt::format("\\x{:02X}", static_cast<unsigned char>(text.front()));
        }
        safe += text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return safe;
}

bool is_plain_text(std::string_view text) {
    while (!text.empty()) {
        const bool is_layout = text.front() == '\n' || text.front() == '\r' || text.front() == '\t';
        const auto length = is_layout ? 1 : printable_length(text);
        if (length == 0) {
            return false;
        }
        text.remove_prefix(length);
    }
    return true;
}

std::string padded(std::string_view text, std::size_t width) {
    const auto characters = text.size() - std::count_if(text.begin(), text.end(), is_continuation);
    return std::string(text) + std::string(width - std::min(width, characters), ' ');
}

std::string clock_time(double seconds) {
    const auto tenths = std::lround(std::max(seconds, 0.0) * 10);
    return fmt::format("{}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10);
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
    return lower;
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    while (!text.empty()) {
        const auto end = std::min(text.find(separator), text.size());
        parts.emplace_back(text.substr(0, end));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string joined;
    for (const auto& part : parts) {
        joined += &part == &parts.front() ? "" : separator;
        joined += part;
    }
    return joined;
}

bool contains(const std::vector<std::string>& names, std::string_view name) {
    return std::find(names.begin(), names.end(), name) != names.end();
}

} // namespace vz::tools
