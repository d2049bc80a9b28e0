#include "basic/rewrite.hpp"

#include "basic/code.hpp"
#include "support/bytes.hpp"
#include "support/text.hpp"

namespace vz::basic {
namespace {

void append_line_number(Bytes& text, unsigned number, const Dialect& dialect) {
    if (dialect.numbers) {
        text.push_back(dialect.numbers->line_prefix);
        append_word(text, number);
    } else {
        append(text, view_as_bytes(std::to_string(number)));
    }
}

bool is_word(const Element& element) {
    return element.keyword && element.keyword->is_word();
}

bool is_operand(const Element& element) {
    const char character = element.code_character();
    return element.kind == Element::Kind::number || element.zone == Zone::string || is_letter(character) ||
           is_digit(character) || character == '.';
}

bool wants_space(const Element& left, const Element& right) {
    if (!is_word(left)) {
        const char character = left.code_character();
        return is_word(right) && (is_operand(left) || is_type_character(character) || character == ')');
    }
    // A space would become part of a remark or of DATA, and FN and USR belong to what follows them.
    const std::string& text = left.keyword->text;
    if (left.keyword->opens != Zone::code || text.back() == '(' || is_one_of(text, {"FN", "USR"})) {
        return false;
    }
    const bool takes_expression = is_one_of(text, {"IF", "AND", "OR", "NOT", "TO", "STEP", "THEN", "PRINT", "POKE"});
    return is_word(right) || is_operand(right) ||
           (takes_expression && (right.code_character() == '(' || right.is("-")));
}

} // namespace

void renumber(std::span<Line> lines, unsigned first, unsigned step, const Dialect& dialect) {
    std::map<unsigned, unsigned> new_numbers;
    unsigned number = first;
    for (Line& line : lines) {
        new_numbers.emplace(line.number, number);
        line.number = static_cast<std::uint16_t>(number);
        line.link.reset();
        number += step;
    }
    for (Line& line : lines) {
        const ByteView old = line.text;
        Bytes text;
        std::size_t copied = 0;
        for (const LineReference& reference : Code(old, dialect).line_references()) {
            if (const auto target = new_numbers.find(reference.number); target != new_numbers.end()) {
                append(text, old.subspan(copied, reference.offset - copied));
                append_line_number(text, target->second, dialect);
                copied = reference.offset + reference.size;
            }
        }
        append(text, old.subspan(copied));
        line.text = std::move(text);
    }
}

std::size_t resolve_line_pointers(std::span<Line> lines, const Program& program, const Dialect& dialect) {
    std::size_t count = 0;
    if (!dialect.numbers) {
        return count;
    }
    for (Line& line : lines) {
        for (const Element& element : elements_of(line.text, dialect)) {
            if (element.kind != Element::Kind::number || element.bytes[0] != dialect.numbers->pointer_prefix) {
                continue;
            }
            const auto offset = static_cast<std::uint16_t>(word_at(element.bytes, 1) + 1 - program.base);
            if (const StoredLine* target = program.line_at(offset); target && target->offset == offset) {
                line.text[element.offset] = dialect.numbers->line_prefix;
                put_word(line.text, element.offset + 1, target->number);
                ++count;
            }
        }
    }
    return count;
}

Bytes with_spaces(ByteView text, const Dialect& dialect) {
    const Code code(text, dialect);
    Bytes spaced;
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (i > 0 && !code.continues_compound(i) && wants_space(code[i - 1], code[i])) {
            spaced.push_back(' ');
        }
        append(spaced, code[i].bytes);
    }
    return spaced;
}

} // namespace vz::basic
