#include "basic/dialect.hpp"

#include "support/text.hpp"

#include <fmt/core.h>

namespace vz::basic {
namespace {

constexpr std::size_t longest_user_word = 12;

bool can_be_keyword(std::string_view word) {
    return !word.empty() && word.size() <= longest_user_word && is_letter(word[0]) &&
           std::all_of(word.begin(), word.end(),
                       [](char c) { return is_letter(c) || is_digit(c) || c == '$' || c == '('; });
}

} // namespace

Dialect with_user_words(Dialect dialect, std::span<const std::string> words) {
    if (words.empty()) {
        return dialect;
    }
    if (!dialect.user_token) {
        throw Error(Error::Kind::usage, fmt::format("the dialect {} has no user words", dialect.name));
    }
    std::vector<Keyword> keywords = dialect.keywords.all();
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (!can_be_keyword(words[i])) {
            throw Error(Error::Kind::usage,
                        fmt::format("user word {} must be a letter and up to {} more letters, digits, $ or (", i + 1,
                                    longest_user_word - 1));
        }
        Keyword keyword;
        keyword.text = to_upper(words[i]);
        keyword.stored = dialect.user_token(i, keyword.text);
        if (keyword.stored.empty()) {
            throw Error(Error::Kind::usage, fmt::format("the dialect {} has room for {} user words", dialect.name, i));
        }
        keywords.push_back(std::move(keyword));
    }
    dialect.keywords = KeywordTable(std::move(keywords));
    return dialect;
}

} // namespace vz::basic
