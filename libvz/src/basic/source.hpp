// The text of a line as a listing has it, in UTF-8 with escapes, to the bytes that are stored.
#pragma once

#include "basic/dialect.hpp"

#include <functional>

namespace vz::basic {

/// Stands for no bytes, where a line would otherwise be blank.
constexpr std::string_view empty_escape = "{empty}";

struct Problem {
    std::size_t place = 0; ///< In bytes of the source.
    std::string text;
};

struct Translation {
    Bytes bytes;
    std::vector<std::size_t> places; ///< For each byte, where in the source it came from.
    std::vector<Problem> errors;
    std::optional<std::size_t> lower_case; ///< The place of the first lower-case character in a string.
    std::optional<std::size_t> dropped;    ///< The place of the first character that the ROM leaves out.
    std::optional<std::string> typed;      ///< The keys to press, unless there is an escape or a label among them.
};

struct LabelMatch {
    std::size_t length = 0; ///< 0 if there is no label here.
    unsigned line_number = 0;
    std::string error;
};

/// Is asked wherever a line number could follow `keyword`.
using LabelFinder = std::function<LabelMatch(std::string_view typed, const Keyword& keyword)>;

/// `source` is what follows a line's number and the spaces that the ROM drops.
Translation tokenize_source(std::string_view source, const Dialect& dialect, const LabelFinder& find_label = {});

/// For text that is not tokenized, such as a name or a record.
Translation translate_characters(std::string_view source, const Dialect& dialect);

} // namespace vz::basic
