#include "common/values.hpp"

#include "common/text.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace vz::tools {
namespace {

[[noreturn]] void refuse(std::string_view text, std::string_view expected) {
    throw Error(Error::Kind::usage, fmt::format("expected {}, not '{}'", expected, printable(text)));
}

template <class Number, class... Base>
std::optional<Number> to_number(std::string_view text, Base... base) {
    Number number{};
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, number, base...);
    return result.ec == std::errc() && result.ptr == end ? std::optional(number) : std::nullopt;
}

std::string_view without_hex_mark(std::string_view text) {
    for (const std::string_view prefix : {"0x", "$", "&h"}) {
        if (text.starts_with(prefix)) {
            return text.substr(prefix.size());
        }
    }
    return text.ends_with('h') ? text.substr(0, text.size() - 1) : text;
}

} // namespace

bool is_decimal(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

int parse_count(std::string_view text) {
    const auto count = to_number<int>(text);
    if (!count || *count <= 0) {
        refuse(text, "a whole number above 0");
    }
    return *count;
}

double parse_seconds(std::string_view text) {
    const auto seconds = to_number<double>(text);
    if (!seconds || !std::isfinite(*seconds) || *seconds < 0) {
        refuse(text, "a number of seconds");
    }
    return *seconds;
}

std::uint16_t parse_address(std::string_view text) {
    const auto address = to_number<std::uint16_t>(without_hex_mark(lower_case(text)), is_decimal(text) ? 10 : 16);
    if (!address) {
        refuse(text, "an address from 0 to 65535 or 0xFFFF");
    }
    return *address;
}

Renumbering parse_renumbering(std::string_view text) {
    Renumbering renumbering;
    const auto comma = text.find(',');
    const auto first = to_number<unsigned>(text.substr(0, comma));
    const auto step = comma == std::string_view::npos ? renumbering.step : to_number<unsigned>(text.substr(comma + 1));
    if (!first || !step || *step == 0) {
        refuse(text, "a first line number, and perhaps a comma and a step above 0");
    }
    renumbering.first = *first;
    renumbering.step = *step;
    return renumbering;
}

std::string parse_keys(std::string_view text) {
    std::string keys;
    while (!text.empty()) {
        const bool is_return = text.starts_with("\\n") || text.starts_with("\\r");
        keys += is_return ? '\n' : text.front();
        text.remove_prefix(is_return || text.starts_with("\\\\") ? 2 : 1);
    }
    return keys;
}

std::string parse_choice(std::string_view text, const std::vector<std::string>& choices) {
    auto choice = lower_case(text);
    if (!contains(choices, choice)) {
        refuse(text, "one of " + join(choices, ", "));
    }
    return choice;
}

std::string parse_path(std::string_view text) {
    if (text.empty()) {
        refuse(text, "a path");
    }
    return std::string(text);
}

} // namespace vz::tools
