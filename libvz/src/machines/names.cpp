#include "machines/names.hpp"

#include "support/utf8.hpp"

#include <fmt/core.h>

namespace vz::machines {
namespace {

/// Returns whether the machine had every character.
bool translate(std::string_view text, const Language& language, Bytes& name) {
    bool complete = true;
    for (std::size_t at = 0; at < text.size();) {
        char32_t character = take_utf8(text, at);
        if (language.upper_case_names && character >= 'a' && character <= 'z') {
            character -= 'a' - 'A';
        }
        const auto code = language.dialects.front().charset.code_of(character);
        if (code && *code <= UINT8_MAX) {
            name.push_back(static_cast<std::uint8_t>(*code));
        } else {
            complete = false;
        }
    }
    return complete;
}

} // namespace

Bytes fitted_name(std::string_view text, const Language& language) {
    Bytes name;
    translate(text, language, name);
    name.resize(std::min(name.size(), language.name_bytes));
    return name;
}

Bytes exact_name(std::string_view text, const Language& language) {
    Bytes name;
    if (!translate(text, language, name)) {
        throw Error(Error::Kind::usage, "the name has a character that the machine lacks");
    }
    if (name.size() > language.name_bytes) {
        throw Error(Error::Kind::usage, fmt::format("the name has {} characters, and the machine takes at most {}",
                                                    name.size(), language.name_bytes));
    }
    return name;
}

} // namespace vz::machines
