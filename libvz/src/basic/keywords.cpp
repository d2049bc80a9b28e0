#include "basic/keywords.hpp"

#include "support/bytes.hpp"
#include "support/text.hpp"

namespace vz::basic {
namespace {

Keyword usual_keyword(std::string_view word, unsigned token) {
    Keyword keyword;
    keyword.hidden = word.size() > 2 && word.front() == '[';
    keyword.text = keyword.hidden ? word.substr(1, word.size() - 2) : word;
    if (token > 0xFF) {
        keyword.stored.push_back(static_cast<std::uint8_t>(token >> 8));
    }
    keyword.stored.push_back(static_cast<std::uint8_t>(token));

    if (is_one_of(keyword.text, {"REM", "'", "!"})) {
        keyword.opens = Zone::remark;
    } else if (keyword.text == "DATA") {
        keyword.opens = Zone::data;
    } else if (is_one_of(keyword.text, {"GOTO", "GOSUB", "THEN", "ELSE", "RUN", "RESTORE", "RESUME"})) {
        keyword.lines = LineUse::jump;
    } else if (is_one_of(keyword.text, {"LIST", "LLIST", "DELETE", "EDIT", "ERL"})) {
        keyword.lines = LineUse::mention;
    }
    return keyword;
}

/// 0 if the keyword does not begin `typed`.
std::size_t typed_length(const Keyword& keyword, std::string_view typed) {
    std::size_t at = 0;
    for (const char letter : keyword.text) {
        if (keyword.spaces_inside && at > 0) {
            at = skip_spaces(typed, at);
        }
        if (at == typed.size() || to_upper(typed[at]) != letter) {
            return 0;
        }
        ++at;
    }
    return at;
}

} // namespace

void add_keywords(std::vector<Keyword>& keywords, unsigned first_token, std::string_view words) {
    unsigned token = first_token;
    for (const std::string_view word : split_words(words)) {
        keywords.push_back(usual_keyword(word, token++));
    }
}

Keyword& keyword_named(std::vector<Keyword>& keywords, std::string_view text) {
    const auto found =
        std::find_if(keywords.begin(), keywords.end(), [&](const Keyword& keyword) { return keyword.text == text; });
    return keywords.at(static_cast<std::size_t>(found - keywords.begin()));
}

KeywordTable::KeywordTable(std::vector<Keyword> keywords) : keywords_(std::move(keywords)) {
    for (std::size_t i = 0; i < keywords_.size(); ++i) {
        by_first_letter_[static_cast<std::uint8_t>(keywords_[i].text[0])].push_back(i);
        by_first_byte_[keywords_[i].stored[0]].push_back(i);
    }
}

KeywordTable::Match KeywordTable::typed_at(std::string_view typed) const {
    if (typed.empty()) {
        return {};
    }
    if (typed[0] == '?') {
        return {named("PRINT"), 1};
    }
    for (const std::size_t i : by_first_letter_[static_cast<std::uint8_t>(to_upper(typed[0]))]) {
        const std::size_t length = keywords_[i].hidden ? 0 : typed_length(keywords_[i], typed);
        if (length > 0) {
            return {&keywords_[i], length};
        }
    }
    return {};
}

const Keyword* KeywordTable::stored_at(ByteView stored) const {
    const Keyword* longest = nullptr;
    if (stored.empty()) {
        return longest;
    }
    for (const std::size_t i : by_first_byte_[stored[0]]) {
        const Keyword& keyword = keywords_[i];
        if (starts_with(stored, keyword.stored) && (!longest || keyword.stored.size() > longest->stored.size())) {
            longest = &keyword;
        }
    }
    return longest;
}

const Keyword* KeywordTable::named(std::string_view text) const {
    if (text.empty()) {
        return nullptr;
    }
    for (const std::size_t i : by_first_letter_[static_cast<std::uint8_t>(text[0])]) {
        if (keywords_[i].text == text) {
            return &keywords_[i];
        }
    }
    return nullptr;
}

} // namespace vz::basic
