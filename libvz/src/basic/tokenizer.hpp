// The ROM's tokenizer, for the text of one line.
#pragma once

#include "basic/elements.hpp"

namespace vz::basic {

/// Works a step at a time, so that the lister can try a spelling and take it back. Copies are cheap.
class Tokenizer {
public:
    struct Step {
        std::size_t length = 0; ///< Typed characters used; at least 1.
        const Keyword* keyword = nullptr;
        Zone zone = Zone::code;
        std::string error; ///< Why these characters cannot be entered.
    };

    explicit Tokenizer(const Dialect& dialect) : dialect_(&dialect) {}

    Zone zone() const { return zones_.zone(); }

    /// Stores the keyword, number or character that begins `typed`, which is in the machine's codes and not empty.
    Step step(std::string_view typed, Bytes& out);
    /// Stores a keyword, hidden or not, and goes on as if it had been typed.
    void put(const Keyword& keyword, Bytes& out);

private:
    Step step_in_code(std::string_view typed, Bytes& out);

    const Dialect* dialect_;
    ZoneTracker zones_;
    NumberContext context_ = NumberContext::value;
};

/// What the ROM stores for a line's text, typed in the machine's codes. There are no escapes at this level.
Bytes tokenize_typed(std::string_view typed, const Dialect& dialect);

struct LineHead {
    std::size_t start = 0; ///< Of the number, after any indent.
    unsigned number = 0;   ///< It may be too high for a line; one of more than nine digits is given as 999999999.
    bool spaced = false;   ///< There are spaces between its digits, which the ROMs pass over.
    std::size_t text = 0;  ///< Where the line's text begins.
};

/// Nothing if the line has no number.
std::optional<LineHead> read_line_head(std::string_view line, const Dialect& dialect);

/// How many of the `spaces` after a line's number the ROM drops.
std::size_t spaces_dropped(std::size_t spaces, unsigned line_number, const Dialect& dialect);

} // namespace vz::basic
