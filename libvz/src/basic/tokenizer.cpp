#include "basic/tokenizer.hpp"

#include "support/bytes.hpp"
#include "support/text.hpp"

namespace vz::basic {
namespace {

// No ROM's input buffer is longer, and the bound keeps time linear whatever a line holds.
constexpr std::size_t lookahead_characters = 255;

} // namespace

Tokenizer::Step Tokenizer::step(std::string_view typed, Bytes& out) {
    if (zones_.zone() == Zone::code && typed[0] != '"') {
        return step_in_code(typed.substr(0, lookahead_characters), out);
    }
    const ByteView character = view_as_bytes(typed).first(dialect_->charset.size_at(view_as_bytes(typed)));
    const Zone zone = zones_.pass(character[0]);
    if (zone != Zone::call) {
        append(out, character);
    } else if (typed[0] == ' ' || (character[0] >= '0' && character[0] < 0x80)) {
        out.push_back(static_cast<std::uint8_t>(to_upper(typed[0])));
    }
    if (zone == Zone::code) {
        context_ = NumberContext::value;
    }
    return {character.size(), nullptr, zone, {}};
}

Tokenizer::Step Tokenizer::step_in_code(std::string_view typed, Bytes& out) {
    if (const auto match = dialect_->keywords.typed_at(typed); match.keyword) {
        put(*match.keyword, out);
        return {match.length, match.keyword, Zone::code, {}};
    }
    const char character = typed[0];
    if (!is_letter(character) && character != ' ' && dialect_->numbers) {
        if (ScannedNumber number = dialect_->numbers->scan(typed, context_); number.length > 0) {
            append(out, number.stored);
            return {number.length, nullptr, Zone::code, std::move(number.error)};
        }
    }
    if (!is_printable(character)) {
        return {dialect_->charset.size_at(view_as_bytes(typed)), nullptr, Zone::code,
                "this character can only be in a string, a remark or DATA"};
    }
    if (is_letter(character)) {
        context_ = NumberContext::name;
    } else if (character == ':' || (character != ' ' && context_ == NumberContext::name)) {
        context_ = NumberContext::value;
    }
    out.push_back(static_cast<std::uint8_t>(to_upper(character)));
    return {1, nullptr, Zone::code, {}};
}

void Tokenizer::put(const Keyword& keyword, Bytes& out) {
    append(out, keyword.stored);
    if (zones_.zone() != Zone::code) {
        return;
    }
    zones_.pass(keyword);
    if (keyword.lines != LineUse::none) {
        context_ = NumberContext::line;
    } else if (keyword.is_word() || context_ == NumberContext::name) {
        context_ = NumberContext::value;
    }
}

Bytes tokenize_typed(std::string_view typed, const Dialect& dialect) {
    Bytes stored;
    Tokenizer tokenizer(dialect);
    while (!typed.empty()) {
        typed.remove_prefix(tokenizer.step(typed, stored).length);
    }
    return stored;
}

std::optional<LineHead> read_line_head(std::string_view line, const Dialect& dialect) {
    constexpr std::uint64_t ceiling = 999'999'999;
    LineHead head;
    head.start = skip_spaces(line);
    std::size_t end = head.start;
    for (std::size_t at = end; at < line.size() && is_digit(line[at]); at = skip_spaces(line, end)) {
        head.number = static_cast<unsigned>(std::min(std::uint64_t{head.number} * 10 + (line[at] - '0'), ceiling));
        head.spaced = head.spaced || at > end;
        end = at + 1;
    }
    if (end == head.start) {
        return std::nullopt;
    }
    head.text = end + spaces_dropped(skip_spaces(line, end) - end, head.number, dialect);
    return head;
}

std::size_t spaces_dropped(std::size_t spaces, unsigned line_number, const Dialect& dialect) {
    if (dialect.spaces_after_number == SpacesAfterNumber::all) {
        return spaces;
    }
    if (dialect.spaces_after_number == SpacesAfterNumber::one_except_on_line_zero && line_number == 0) {
        return 0;
    }
    return std::min<std::size_t>(spaces, 1);
}

} // namespace vz::basic
