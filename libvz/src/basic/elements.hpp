// The text of a stored line, divided as the interpreter divides it.
#pragma once

#include "basic/dialect.hpp"

namespace vz::basic {

/// Follows a line from zone to zone. The tokenizer and the lister share it, so that they cannot disagree.
class ZoneTracker {
public:
    Zone zone() const { return quoted_ ? Zone::string : zone_; }
    /// The zone that a character belongs to: a quote to its string, and a colon that ends DATA to the code.
    Zone pass(std::uint8_t character);
    void pass(const Keyword& keyword) { zone_ = keyword.opens; }

private:
    Zone zone_ = Zone::code;
    bool quoted_ = false;
};

struct Element {
    enum class Kind {
        character,
        keyword,
        number,  ///< In binary.
        unknown, ///< In code: a token with no name, or a number that is cut short.
    };

    Kind kind = Kind::character;
    Zone zone = Zone::code;
    std::size_t offset = 0; ///< In the line's text.
    ByteView bytes;
    const Keyword* keyword = nullptr;

    /// The byte of a character in code, otherwise 0.
    char code_character() const {
        return kind == Kind::character && zone == Zone::code ? static_cast<char>(bytes[0]) : '\0';
    }
    bool is(std::string_view keyword_text) const { return keyword && keyword->text == keyword_text; }
};

/// Every byte of `text` is in exactly one element. They refer to `text` and to the dialect.
std::vector<Element> elements_of(ByteView text, const Dialect& dialect);

/// How many bytes come before the 00 that ends a line's text; all of them if there is none.
std::size_t text_size(ByteView rest, const Dialect& dialect);

} // namespace vz::basic
