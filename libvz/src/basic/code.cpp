#include "basic/code.hpp"

#include "support/bytes.hpp"
#include "support/text.hpp"

namespace vz::basic {
namespace {

// Words and subscripts are followed no further than a line that could be typed, which keeps time linear.
constexpr std::size_t lookahead_elements = 255;
constexpr unsigned past_any_line = 1'000'000;

bool is_name_character(const Element& element) {
    return is_letter(element.code_character()) || is_digit(element.code_character());
}

} // namespace

Code::Code(ByteView text, const Dialect& dialect)
    : dialect_(dialect), elements_(elements_of(text, dialect)), compound_(elements_.size(), Part::none) {
    end_.offset = text.size();
    for (const std::string& compound : dialect.compounds) {
        for (std::size_t i = 0; i < size(); ++i) {
            const std::size_t end = end_of_spelling(i, compound);
            const bool joins_before = i > 0 && is_name_character(elements_[i - 1]) && is_name_character(elements_[i]);
            if (end > i && !joins_before &&
                !(is_name_character(elements_[end - 1]) && is_letter((*this)[end].code_character()))) {
                compound_[i] = Part::first;
                std::fill(compound_.begin() + i + 1, compound_.begin() + end, Part::rest);
            }
        }
    }
}

/// `i` itself if the elements from there do not spell `text`.
std::size_t Code::end_of_spelling(std::size_t i, std::string_view text) const {
    std::size_t end = i;
    for (; !text.empty(); ++end) {
        const std::string part = spelled(end, end + 1);
        if (part.empty() || !text.starts_with(part)) {
            return i;
        }
        text.remove_prefix(part.size());
    }
    return end;
}

bool Code::is_foreign() const {
    return std::any_of(elements_.begin(), elements_.end(), [](const Element& element) {
        const char character = element.code_character();
        return character != 0 && character != '\t' && (!is_printable(character) || is_lower(character));
    });
}

std::size_t Code::solid(std::size_t i) const {
    while ((*this)[i].code_character() == ' ') {
        ++i;
    }
    return i;
}

std::size_t Code::word_end(std::size_t i) const {
    for (const std::size_t limit = std::min(size(), i + lookahead_elements); i < limit; ++i) {
        const Keyword* keyword = elements_[i].keyword;
        if (keyword && keyword->is_word() && !is_letter(keyword->text.back())) {
            return i + 1;
        }
        if (keyword ? !keyword->is_word() : !is_name_character(elements_[i])) {
            break;
        }
    }
    return i;
}

std::string Code::spelled(std::size_t first, std::size_t end) const {
    std::string text;
    for (std::size_t i = first; i < std::min(end, size()); ++i) {
        if (elements_[i].keyword) {
            text += elements_[i].keyword->text;
        } else if (is_printable(elements_[i].code_character())) {
            text += elements_[i].code_character();
        }
    }
    return text;
}

bool Code::is_assigned(std::size_t i) const {
    std::size_t at = word_end(i);
    if (at == i || is_digit((*this)[i].code_character())) {
        return false;
    }
    at = solid(is_type_character((*this)[at].code_character()) ? at + 1 : at);
    if ((*this)[at].code_character() == '(') {
        const std::size_t limit = std::min(size(), at + lookahead_elements);
        int depth = 0;
        do {
            const std::string text = spelled(at, at + 1);
            depth += text.ends_with('(') ? 1 : text == ")" ? -1 : 0;
        } while (++at < limit && depth > 0);
    }
    return (*this)[solid(at)].is("=");
}

/// If `i` is an IF with no THEN, where the statement or line number after its condition begins.
std::optional<std::size_t> Code::after_implied_then(std::size_t i) const {
    if (!dialect_.optional_then || !elements_[i].is("IF")) {
        return std::nullopt;
    }
    int depth = 0;
    bool after_operand = false;
    bool closed = false; // The operand cannot go on, as a name or a number could.
    const std::size_t limit = std::min(size(), i + lookahead_elements);
    for (i = solid(i + 1); i < limit && elements_[i].code_character() != ':'; i = solid(i + 1)) {
        const Element& element = elements_[i];
        const char character = element.code_character();
        const bool is_operator = element.keyword && (!element.keyword->is_word() || element.is("AND") ||
                                                     element.is("OR") || element.is("NOT"));
        if (depth == 0 && after_operand && !is_operator) {
            if (element.is("THEN")) {
                break;
            }
            if (character == ',') {
                return solid(i + 1);
            }
            if (element.keyword || (closed && is_name_character(element))) {
                return i;
            }
        }
        depth += character == '(' ? 1 : character == ')' ? -1 : 0;
        after_operand = !is_operator;
        closed =
            element.zone == Zone::string || character == ')' || is_type_character(character) || element.is("INKEY$");
    }
    return std::nullopt;
}

std::vector<std::size_t> Code::statements() const {
    std::vector<std::size_t> starts{solid(0)};
    for (std::size_t i = 0; i < size(); ++i) {
        if (elements_[i].code_character() == ':' || elements_[i].is("THEN") || elements_[i].is("ELSE")) {
            starts.push_back(solid(i + 1));
        } else if (const auto start = after_implied_then(i)) {
            starts.push_back(*start);
        }
    }
    std::sort(starts.begin(), starts.end());
    return starts;
}

bool Code::begins_with_statement() const {
    const std::size_t first = solid(0);
    const Keyword* keyword = (*this)[first].keyword;
    return (keyword && (keyword->is_word() || keyword->opens != Zone::code)) ||
           (*this)[first].code_character() == ':' || is_assigned(first) || hidden_keyword_at(first);
}

const Keyword* Code::hidden_keyword_at(std::size_t i) const {
    const std::string start = spelled(i, i + 1);
    for (const Keyword& keyword : dialect_.keywords.all()) {
        if (keyword.hidden && keyword.text.starts_with(start) && !(*this)[i].is(keyword.text) &&
            end_of_spelling(i, keyword.text) > i) {
            return &keyword;
        }
    }
    return nullptr;
}

/// Moves `i` past the reference, if there is one.
std::optional<LineReference> Code::reference_at(std::size_t& i) const {
    const Element& first = (*this)[i];
    if (dialect_.numbers) {
        if (first.kind != Element::Kind::number || first.bytes[0] != dialect_.numbers->line_prefix) {
            return std::nullopt;
        }
        ++i;
        return LineReference{first.offset, first.bytes.size(), word_at(first.bytes, 1)};
    }
    LineReference reference{first.offset};
    // The interpreter passes over spaces between digits.
    for (std::size_t at = i; is_digit((*this)[at].code_character()); at = solid(at + 1)) {
        reference.number = std::min(reference.number * 10 + (elements_[at].bytes[0] - '0'), past_any_line);
        reference.size = elements_[at].offset + 1 - first.offset;
        i = at + 1;
    }
    return reference.size > 0 ? std::optional(reference) : std::nullopt;
}

void Code::add_references_after(std::size_t keyword, std::vector<LineReference>& references) const {
    const Keyword& word = *elements_[keyword].keyword;
    // After ON ERROR GOTO and RESUME, 0 is no line.
    std::size_t before = keyword;
    while (before > 0 && elements_[--before].code_character() == ' ') {
    }
    const bool zero_is_no_line = word.text == "RESUME" || elements_[before].is("ERROR");

    for (std::size_t i = solid(keyword + 1); i < size(); i = solid(i)) {
        if (auto reference = reference_at(i)) {
            reference->keyword = &word;
            if (reference->number != 0 || !zero_is_no_line) {
                references.push_back(*reference);
            }
            continue;
        }
        const std::string text = spelled(i, i + 1);
        if (text != "," && !(word.lines == LineUse::mention && is_one_of(text, {"-", "<", "=", ">"}))) {
            break;
        }
        ++i;
    }
}

std::vector<LineReference> Code::line_references() const {
    std::vector<LineReference> references;
    for (std::size_t i = 0; i < size(); ++i) {
        if (elements_[i].keyword && elements_[i].keyword->lines != LineUse::none) {
            add_references_after(i, references);
        } else if (auto at = after_implied_then(i)) {
            if (auto reference = reference_at(*at)) {
                reference->keyword = elements_[i].keyword;
                references.push_back(*reference);
            }
        }
    }
    std::sort(references.begin(), references.end(),
              [](const LineReference& a, const LineReference& b) { return a.offset < b.offset; });
    // A line that is no BASIC can give one number two reasons to be a reference.
    const auto same = [](const LineReference& a, const LineReference& b) { return a.offset == b.offset; };
    references.erase(std::unique(references.begin(), references.end(), same), references.end());
    return references;
}

std::vector<Variable> Code::variables() const {
    std::vector<Variable> variables;
    for (std::size_t i = 0; i < size();) {
        if (!is_letter(elements_[i].code_character()) || in_compound(i)) {
            ++i;
            continue;
        }
        const char before = i > 0 ? elements_[i - 1].code_character() : '\0';
        const bool in_number = is_digit(before) || before == '.' || before == '&';
        const bool function = i > 0 && elements_[i - 1].is("FN");
        Variable variable{elements_[i].offset, {}, {}};
        for (; is_name_character((*this)[i]); ++i) {
            variable.name += elements_[i].code_character();
        }
        if (is_type_character((*this)[i].code_character())) {
            variable.suffix += elements_[i++].code_character();
        }
        variable.suffix += (*this)[solid(i)].code_character() == '(' ? "()" : "";
        const bool exponent = in_number && (before == '&' || variable.name[0] == 'E' || variable.name[0] == 'D');
        if (!exponent && !function) {
            variables.push_back(std::move(variable));
        }
    }
    return variables;
}

} // namespace vz::basic
