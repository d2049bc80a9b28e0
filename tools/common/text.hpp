// Small jobs on strings.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vz::tools {

/// Valid UTF-8 with no control codes: each byte that would break that becomes \xNN.
std::string printable(std::string_view text);

/// Whether it is printable, but for line ends and tabs.
bool is_plain_text(std::string_view text);

/// Filled with spaces to a number of characters.
std::string padded(std::string_view text, std::size_t width);

/// Such as "12:03.4".
std::string clock_time(double seconds);

std::string lower_case(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
bool contains(const std::vector<std::string>& names, std::string_view name);

} // namespace vz::tools
