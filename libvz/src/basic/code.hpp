// A stored line seen as code: its statements, names and line references.
#pragma once

#include "basic/elements.hpp"

namespace vz::basic {

/// A place where a line's number is given.
struct LineReference {
    std::size_t offset = 0;
    std::size_t size = 0;
    unsigned number = 0;
    const Keyword* keyword = nullptr; ///< The one that it follows.
};

struct Variable {
    std::size_t offset = 0;
    std::string name;   ///< As written, without the suffix.
    std::string suffix; ///< Its type character if it has one, then "()" for an array.

    /// The interpreter looks at two characters of a name.
    std::string identity() const { return name.substr(0, 2) + suffix; }
};

/// Elements are addressed by index. Any index from size() on is the end of the line.
class Code {
public:
    /// The text and the dialect must outlive it.
    Code(ByteView text, const Dialect& dialect);

    std::size_t size() const { return elements_.size(); }
    const Element& operator[](std::size_t i) const { return i < size() ? elements_[i] : end_; }

    /// It holds bytes that no keyboard gives, so it is machine code, another program's text, or damaged.
    bool is_foreign() const;
    /// The first element from `i` on that is not a space.
    std::size_t solid(std::size_t i) const;
    /// The end of the run of letters, digits and keywords that a reader would take for one word.
    std::size_t word_end(std::size_t i) const;
    /// The keywords and the characters of code in that range, as text.
    std::string spelled(std::size_t first, std::size_t end) const;
    /// It is part of one of Dialect::compounds, but not the first.
    bool continues_compound(std::size_t i) const { return i < size() && compound_[i] == Part::rest; }
    bool in_compound(std::size_t i) const { return i < size() && compound_[i] != Part::none; }
    /// The word at `i` is followed by an equals sign, after any type character and subscripts.
    bool is_assigned(std::size_t i) const;
    /// The first solid element of each statement.
    std::vector<std::size_t> statements() const;
    /// The line begins with a keyword, or the spelling of a hidden one, or an assignment.
    bool begins_with_statement() const;
    /// The hidden keyword whose spelling begins at `i`, or null.
    const Keyword* hidden_keyword_at(std::size_t i) const;

    std::vector<LineReference> line_references() const;
    std::vector<Variable> variables() const;

private:
    enum class Part { none, first, rest };

    std::size_t end_of_spelling(std::size_t i, std::string_view text) const;
    std::optional<std::size_t> after_implied_then(std::size_t i) const;
    std::optional<LineReference> reference_at(std::size_t& i) const;
    void add_references_after(std::size_t keyword, std::vector<LineReference>& references) const;

    const Dialect& dialect_;
    std::vector<Element> elements_;
    std::vector<Part> compound_;
    Element end_{Element::Kind::unknown, Zone::code, 0, {}, nullptr};
};

constexpr bool is_type_character(char c) {
    return c == '$' || c == '%' || c == '!' || c == '#';
}

} // namespace vz::basic
