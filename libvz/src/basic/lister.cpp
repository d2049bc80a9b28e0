#include "basic/lister.hpp"

#include "basic/source.hpp"
#include "basic/tokenizer.hpp"
#include "support/bytes.hpp"
#include "support/text.hpp"
#include "support/utf8.hpp"

#include <fmt/core.h>

namespace vz::basic {
namespace {

Span span_of(const Element& element, Span::Kind kind, std::string text) {
    return {kind, element.zone, element.offset, element.bytes.size(), std::move(text)};
}

Span as_hex(const Element& element) {
    return span_of(element, Span::Kind::escape, hex_escapes(element.bytes));
}

/// The text of an inverse span is its one plain character, until join_inverse() has been at it.
Span as_character(const Element& element, const Charset& charset, Repertoire repertoire) {
    const auto character = charset.character_of(code_in(element.bytes));
    if (character && *character != '{' && (*character < 0x80 || repertoire == Repertoire::unicode)) {
        std::string text;
        append_utf8(text, *character);
        return span_of(element, Span::Kind::plain, text);
    }
    const auto inverse = element.bytes.size() == 1 ? charset.inverse_of(element.bytes[0]) : std::nullopt;
    if (inverse && *inverse != '{' && *inverse != '}') {
        return span_of(element, Span::Kind::inverse, std::string(1, *inverse));
    }
    return as_hex(element);
}

std::vector<Span> join_inverse(std::vector<Span> spans) {
    std::vector<Span> joined;
    for (Span& span : spans) {
        if (span.kind == Span::Kind::inverse && !joined.empty() && joined.back().kind == span.kind) {
            joined.back().text.insert(joined.back().text.size() - 1, span.text);
            joined.back().size += span.size;
            continue;
        }
        if (span.kind == Span::Kind::inverse) {
            span.text = fmt::format("{{inv {}}}", span.text);
        }
        joined.push_back(std::move(span));
    }
    return joined;
}

/// Spells every element in its plainest way, then runs the tokenizer over that and escapes what it would misread.
class LineLister {
public:
    LineLister(ByteView text, const Dialect& dialect, Repertoire repertoire)
        : text_(text), dialect_(dialect), elements_(elements_of(text, dialect)), tokenizer_(dialect) {
        const bool machine_code = std::any_of(elements_.begin(), elements_.end(), [](const Element& element) {
            return element.zone == Zone::remark && element.bytes.size() == 1 && element.bytes[0] < ' ';
        });
        for (const Element& element : elements_) {
            spans_.push_back(plainest(element, repertoire));
            if (machine_code && element.zone == Zone::remark && spans_.back().kind == Span::Kind::inverse) {
                spans_.back() = as_hex(element);
            }
        }
        if (!spans_.empty() && runs_into_line_number()) {
            spans_[0] = as_hex(elements_[0]);
        }
        gather_typed_text();
    }

    std::vector<Span> list() {
        for (std::size_t i = 0; i < elements_.size();) {
            const std::size_t next = spans_[i].kind == Span::Kind::escape ? i : try_typing(i);
            if (next == i) {
                escape(i);
            }
            i = std::max(next, i + 1);
        }
        std::vector<Span> spans = join_inverse(std::move(spans_));
        // An escape can change what the tokenizer saw when it looked ahead from an earlier number.
        const Translation again = tokenize_source(text_of(spans), dialect_);
        if (!again.errors.empty() || !std::ranges::equal(again.bytes, text_)) {
            spans.resize(elements_.size());
            std::transform(elements_.begin(), elements_.end(), spans.begin(), as_hex);
        }
        return spans;
    }

private:
    Span plainest(const Element& element, Repertoire repertoire) const {
        switch (element.kind) {
        case Element::Kind::character:
            return as_character(element, dialect_.charset, repertoire);
        case Element::Kind::number:
            if (element.bytes[0] != dialect_.numbers->pointer_prefix) {
                std::string number = dialect_.numbers->spell(element.bytes);
                return number.empty() ? as_hex(element) : span_of(element, Span::Kind::plain, std::move(number));
            }
            break;
        case Element::Kind::keyword:
            if (!element.keyword->hidden) {
                return span_of(element, Span::Kind::keyword, element.keyword->text);
            }
            break;
        case Element::Kind::unknown:
            break;
        }
        return as_hex(element);
    }

    /// Whether the text's start would be dropped with the spaces after the number, or be read as more of its digits.
    bool runs_into_line_number() const {
        const auto solid = std::find_if(spans_.begin(), spans_.end(), [](const Span& span) {
            return span.text != " " || span.kind != Span::Kind::plain;
        });
        if (solid != spans_.begin() && dialect_.spaces_after_number == SpacesAfterNumber::all) {
            return true;
        }
        return solid == spans_.end() || (solid->kind == Span::Kind::plain && is_digit(solid->text[0]));
    }

    void gather_typed_text() {
        for (std::size_t i = 0; i < elements_.size(); ++i) {
            typed_starts_.push_back(typed_.size());
            if (spans_[i].kind == Span::Kind::escape) {
                run_ends_.resize(i + 1, typed_.size());
            } else if (elements_[i].kind == Element::Kind::character) {
                typed_ += view_as_text(elements_[i].bytes);
            } else {
                typed_ += spans_[i].text;
            }
        }
        typed_starts_.push_back(typed_.size());
        run_ends_.resize(elements_.size(), typed_.size());
    }

    /// Takes one step of the tokenizer from element `first`. Returns the element after it, or `first` if it went wrong.
    std::size_t try_typing(std::size_t first) {
        Tokenizer trial = tokenizer_;
        const std::size_t start = typed_starts_[first];
        stored_.clear();
        const auto step = trial.step(std::string_view(typed_).substr(start, run_ends_[first] - start), stored_);
        std::size_t next = first;
        std::size_t size = 0;
        while (typed_starts_[next] < start + step.length) {
            size += elements_[next++].bytes.size();
        }
        if (!step.error.empty() || typed_starts_[next] != start + step.length ||
            !std::ranges::equal(stored_, text_.subspan(elements_[first].offset, size))) {
            return first;
        }
        tokenizer_ = trial;
        return next;
    }

    void escape(std::size_t i) {
        const Keyword* keyword = elements_[i].keyword;
        if (keyword && tokenizer_.zone() == Zone::code && dialect_.keywords.named(keyword->text) == keyword) {
            spans_[i] = span_of(elements_[i], Span::Kind::escape, fmt::format("{{{}}}", keyword->text));
            tokenizer_.put(*keyword, stored_);
        } else {
            spans_[i] = as_hex(elements_[i]);
        }
    }

    ByteView text_;
    const Dialect& dialect_;
    std::vector<Element> elements_;
    std::vector<Span> spans_;               ///< One for each element.
    std::string typed_;                     ///< All but the escapes, in the machine's codes.
    std::vector<std::size_t> typed_starts_; ///< Of each element in `typed_`, and its size at the end.
    std::vector<std::size_t> run_ends_;     ///< For each element, where in `typed_` the next escape comes.
    Tokenizer tokenizer_;
    Bytes stored_;
};

} // namespace

std::vector<Span> list_line(ByteView text, const Dialect& dialect, Repertoire repertoire) {
    if (text.empty()) {
        return {{Span::Kind::escape, Zone::code, 0, 0, std::string(empty_escape)}};
    }
    return LineLister(text, dialect, repertoire).list();
}

std::string list_characters(ByteView bytes, const Charset& charset, Repertoire repertoire, std::string_view reserved) {
    std::vector<Span> spans;
    for (std::size_t offset = 0; offset < bytes.size(); offset += spans.back().size) {
        const ByteView rest = bytes.subspan(offset);
        const Element element{Element::Kind::character, Zone::string, offset, rest.first(charset.size_at(rest))};
        const Span span = as_character(element, charset, repertoire);
        spans.push_back(reserved.find(span.text[0]) == std::string_view::npos ? span : as_hex(element));
    }
    return text_of(join_inverse(std::move(spans)));
}

std::string escaped(ByteView bytes, std::string_view reserved) {
    static const Charset ascii;
    return list_characters(bytes, ascii, Repertoire::ascii, reserved);
}

std::string hex_escapes(ByteView bytes) {
    std::string text;
    for (const std::uint8_t byte : bytes) {
        text += fmt::format("{{${:02X}}}", byte);
    }
    return text;
}

std::string text_of(std::span<const Span> spans) {
    std::string text;
    for (const Span& span : spans) {
        text += span.text;
    }
    return text;
}

} // namespace vz::basic
