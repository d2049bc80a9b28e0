#include "basic/advice.hpp"

#include "basic/code.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <set>

namespace vz::basic {
namespace {

constexpr std::size_t longest_name = 40;

/// Letters, digits and keywords with nothing between them.
struct Word {
    std::size_t first = 0;
    std::size_t end = 0;
    std::string text;                 ///< With its type character.
    const Keyword* keyword = nullptr; ///< The first in it.
    bool has_letter = false;          ///< Outside the keywords.
    bool begins_statement = false;
    bool is_target = false; ///< It stands where only a variable can: it is assigned, read or dimensioned.
};

Word word_from(const Code& code, std::size_t first) {
    Word word{first, code.word_end(first), {}};
    word.text = code.spelled(first, word.end + (is_type_character(code[word.end].code_character()) ? 1 : 0));
    for (std::size_t i = first; i < word.end; ++i) {
        if (!code.in_compound(i)) {
            word.keyword = word.keyword ? word.keyword : code[i].keyword;
            word.has_letter = word.has_letter || is_letter(code[i].code_character());
        }
    }
    return word;
}

bool is_any(const Element& element, std::initializer_list<std::string_view> keywords) {
    return element.keyword && is_one_of(element.keyword->text, keywords);
}

/// The words of one statement. In a crammed line such as IFA=BTHEN, one word may be several to the interpreter.
void add_words(const Code& code, std::size_t first, std::size_t end, std::vector<Word>& words) {
    const bool assigns_next = is_any(code[first], {"LET", "FOR"});
    const bool lists_targets = is_any(code[first], {"INPUT", "READ", "DIM"}) && !code.is_assigned(first);
    const bool has_operands = is_any(code[first], {"IF", "PRINT", "LPRINT", "ON", "DEF", "REM", "DATA"});
    const std::size_t start = assigns_next || lists_targets || has_operands ? code.solid(first + 1) : first;
    int depth = 0;
    for (std::size_t i = start; i < end; ++i) {
        const char character = code[i].code_character();
        depth += character == '(' ? 1 : character == ')' ? -1 : 0;
        if (!is_letter(character) && !(code[i].keyword && code[i].keyword->is_word())) {
            continue;
        }
        Word word = word_from(code, i);
        word.begins_statement = i == first;
        // A word that runs on through THEN or ELSE is crammed code.
        word.is_target = word.end <= end && !is_any(code[word.end - 1], {"THEN", "ELSE"}) &&
                         (lists_targets ? depth == 0 : i == start && !has_operands && code.is_assigned(i));
        i = word.end - 1;
        if (word.text.size() <= longest_name) {
            words.push_back(std::move(word));
        }
    }
}

std::vector<Word> words_of(const Code& code) {
    std::vector<Word> words;
    std::vector<std::size_t> starts = code.statements();
    starts.push_back(code.size());
    for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
        add_words(code, starts[i], starts[i + 1], words);
    }
    return words;
}

class Adviser {
public:
    Adviser(std::span<const Line> lines, const Dialect& dialect, std::span<const Dialect> family)
        : lines_(lines), dialect_(dialect), family_(family) {}

    std::vector<Advice> advise() {
        for (const Line& line : lines_) {
            survey(line);
        }
        for (line_ = 0; line_ < lines_.size(); ++line_) {
            const Code code(lines_[line_].text, dialect_);
            if (code.is_foreign()) {
                continue;
            }
            check_jumps(code);
            std::vector<bool> explained(lines_[line_].text.size());
            for (const Word& word : words_of(code)) {
                if (check_hidden_keyword(code, word) || check_keyword_in_name(code, word)) {
                    std::fill(explained.begin() + code[word.first].offset, explained.begin() + code[word.end].offset,
                              true);
                }
            }
            for (const Variable& variable : code.variables()) {
                if (!explained[variable.offset]) {
                    check_name(variable);
                }
            }
        }
        return std::move(advice_);
    }

private:
    void survey(const Line& line) {
        numbers_.insert(line.number);
        const Code code(line.text, dialect_);
        for (const Word& word : words_of(code)) {
            if (word.is_target) {
                targets_.insert(word.text);
            }
        }
        for (std::size_t i = 0; i < code.size(); ++i) {
            crammed_ = crammed_ || (is_any(code[i], {"IF", "FOR", "NEXT", "PRINT", "THEN", "GOTO", "GOSUB", "POKE"}) &&
                                    code.word_end(i + 1) > i + 1);
        }
    }

    void say(std::size_t offset, std::string text) { advice_.push_back({line_, offset, std::move(text)}); }

    void say_once(const std::string& subject, std::size_t offset, std::string text) {
        if (said_.insert(subject).second) {
            say(offset, std::move(text));
        }
    }

    void check_jumps(const Code& code) {
        for (const LineReference& reference : code.line_references()) {
            if (reference.keyword->lines != LineUse::mention && !numbers_.contains(reference.number)) {
                say(reference.offset,
                    fmt::format("{} goes to line {}, which does not exist", reference.keyword->text, reference.number));
            }
        }
        for (std::size_t i = 0; i < code.size(); ++i) {
            const Element& next = code[is_any(code[i], {"GOTO", "GOSUB"}) ? code.solid(i + 1) : code.size()];
            if (is_letter(next.code_character()) || next.code_character() == '@') {
                say(next.offset, fmt::format("{} is followed by neither a line number nor a label that is defined",
                                             code[i].keyword->text));
            }
        }
    }

    bool check_hidden_keyword(const Code& code, const Word& word) {
        const Keyword* hidden = code.hidden_keyword_at(word.first);
        // With a file name after it, it is a command of the disk system, which reads letters.
        if (!hidden || (word.begins_statement && code[code.solid(word.end)].zone == Zone::string)) {
            return false;
        }
        const bool function = word.text.starts_with("FN") && code[word.end].code_character() == '(';
        const bool meant = word.begins_statement
                               ? !word.is_target || word.text.starts_with("DEFFN")
                               : (word.text == hidden->text || function) && !targets_.contains(word.text);
        if (!meant) {
            return false;
        }
        const auto has_it = std::find_if(family_.begin(), family_.end(), [&](const Dialect& other) {
            const Keyword* keyword = other.keywords.named(hidden->text);
            return keyword && !keyword->hidden;
        });
        say_once(hidden->text, code[word.first].offset,
                 fmt::format("{0} is a hidden keyword in the dialect {1}, so it is stored as letters; write {{{0}}}{2}",
                             hidden->text, dialect_.name,
                             has_it == family_.end() ? "" : " or use --dialect " + has_it->name));
        return true;
    }

    bool check_keyword_in_name(const Code& code, const Word& word) {
        if (!word.keyword || !word.has_letter) {
            return false;
        }
        // Where the author puts spaces around keywords, one with none is an accident.
        const bool stands_out = !crammed_ && !word.begins_statement && word.keyword->text != "FN" &&
                                !is_digit(code[word.first - 1].code_character());
        if (!word.is_target && !stands_out && !targets_.contains(word.text)) {
            return false;
        }
        say_once(word.text, code[word.first].offset,
                 fmt::format("the name {} holds the keyword {}, so it is not read as a name", word.text,
                             word.keyword->text));
        return true;
    }

    void check_name(const Variable& variable) {
        const std::string& first = names_.emplace(variable.identity(), variable.name).first->second;
        if (first != variable.name && first.size() <= longest_name && variable.name.size() <= longest_name) {
            say_once(variable.name + " " + variable.suffix, variable.offset,
                     fmt::format("{0}{2} and {1}{2} are the same variable, as only the first two letters count",
                                 variable.name, first, variable.suffix));
        }
    }

    std::span<const Line> lines_;
    const Dialect& dialect_;
    std::span<const Dialect> family_;
    std::set<unsigned> numbers_;
    std::set<std::string> targets_;
    bool crammed_ = false;

    std::size_t line_ = 0;
    std::map<std::string, std::string> names_; ///< The first spelling of each identity.
    std::set<std::string> said_;
    std::vector<Advice> advice_;
};

} // namespace

std::vector<Advice> advise(std::span<const Line> lines, const Dialect& dialect, std::span<const Dialect> family) {
    return Adviser(lines, dialect, family).advise();
}

std::size_t listed_length(const Line& line, const Dialect& dialect) {
    std::size_t length = std::to_string(line.number).size() + 1;
    for (const Element& element : elements_of(line.text, dialect)) {
        if (element.kind == Element::Kind::number && element.bytes[0] != dialect.numbers->pointer_prefix) {
            length += dialect.numbers->rom_spell(element.bytes).size();
        } else {
            length += element.keyword ? element.keyword->text.size() : 1;
        }
    }
    return length;
}

} // namespace vz::basic
