// The keyword table of a Microsoft-style BASIC.
#pragma once

#include <vz/types.hpp>

#include <array>

namespace vz::basic {

/// The stretches of a line, each of which the tokenizer treats in its own way.
enum class Zone {
    code,
    string, ///< As typed, up to the closing quote.
    data,   ///< As typed, up to a colon outside quotes.
    remark, ///< As typed, to the end of the line.
    call,   ///< Up to a bracket or a colon: upper-cased, and stripped of characters below 0 but the space.
};

/// What a number after a keyword stands for.
enum class LineUse {
    none,
    jump,    ///< A line that must exist.
    mention, ///< A line that need not, as in LIST 10-50.
};

struct Keyword {
    std::string text;
    Bytes stored; ///< The token, with any bytes that the tokenizer adds to it.
    Zone opens = Zone::code;
    LineUse lines = LineUse::none;
    bool hidden = false;        ///< The interpreter knows the token, but it can be neither typed nor listed.
    bool spaces_inside = false; ///< It is still recognised with spaces between its letters.

    bool is_word() const { return text[0] >= 'A' && text[0] <= 'Z'; }
};

/// Appends keywords with consecutive tokens; a token above FF is two bytes, high byte first. `words` are separated by
/// spaces, and those in [brackets] are hidden. Words common to the family (REM, ', !, DATA, GOTO, THEN, LIST and so on)
/// get their usual `opens` and `lines`.
void add_keywords(std::vector<Keyword>& keywords, unsigned first_token, std::string_view words);

/// The first keyword with that text, which must exist.
Keyword& keyword_named(std::vector<Keyword>& keywords, std::string_view text);

class KeywordTable {
public:
    struct Match {
        const Keyword* keyword = nullptr;
        std::size_t length = 0; ///< In typed characters.
    };

    KeywordTable() = default;
    /// In the order in which the ROM searches. Of several with the same token, the first is the one that is listed.
    explicit KeywordTable(std::vector<Keyword> keywords);

    const std::vector<Keyword>& all() const { return keywords_; }
    /// The first keyword that can be typed and begins `typed`, in either case. A question mark is PRINT.
    Match typed_at(std::string_view typed) const;
    /// The keyword with the longest stored form that begins `stored`, or null.
    const Keyword* stored_at(ByteView stored) const;
    /// The first with that text, hidden or not, or null.
    const Keyword* named(std::string_view text) const;

private:
    using Index = std::array<std::vector<std::size_t>, 256>;

    std::vector<Keyword> keywords_;
    Index by_first_letter_;
    Index by_first_byte_;
};

} // namespace vz::basic
