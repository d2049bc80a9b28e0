// Our tokenizer against the ROM's.
#include "api/verify/list_check.hpp"
#include "basic/program.hpp"
#include "basic/rom_list.hpp"
#include "basic/tokenizer.hpp"
#include "machines/language.hpp"
#include "support/bytes.hpp"

#include <fmt/core.h>

#include <charconv>

namespace vz {
namespace {

struct SourceLine {
    std::string_view text; ///< After the number.
    std::size_t place = 0; ///< From 1.
};

/// By line number. A later line replaces an earlier one, as in the program.
std::map<unsigned, SourceLine> numbered_lines(std::string_view text) {
    std::map<unsigned, SourceLine> lines;
    for (std::size_t place = 1; !text.empty(); ++place) {
        std::string_view line = text.substr(0, text.find_first_of("\r\n"));
        text.remove_prefix(line.size());
        text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
        line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
        unsigned number = 0;
        if (const auto parsed = std::from_chars(line.begin(), line.end(), number); parsed.ec == std::errc{}) {
            lines[number] = {{parsed.ptr, line.end()}, place};
        }
    }
    return lines;
}

/// What to type to get the line: the user's own words where they are plain, and otherwise what LIST would show.
/// Nothing if only escapes can give it.
std::optional<std::string> keystrokes_for(const basic::StoredLine& line, std::string_view source,
                                          const basic::Dialect& dialect) {
    const std::size_t spaces = std::min(source.find_first_not_of(' '), source.size());
    source.remove_prefix(basic::spaces_dropped(spaces, line.number, dialect));
    for (const std::string& typed : {std::string(source), basic::rom_list(line.text, dialect).text}) {
        if (std::ranges::equal(basic::tokenize_typed(typed, dialect), line.text)) {
            return typed;
        }
    }
    return std::nullopt;
}

void check_tokens(const File& file, const std::map<unsigned, SourceLine>& sources, const api::Workshop& workshop,
                  std::vector<Message>& messages) {
    const machines::Language& language = machines::machine_named(file.machine).language();
    const basic::Dialect& dialect = language.dialect_of(file);
    const auto board = workshop.fresh_board();
    std::size_t unchecked = 0;
    for (const basic::StoredLine& line : basic::walk(file.data, dialect).lines) {
        const auto found = sources.find(line.number);
        const SourceLine source = found == sources.end() ? SourceLine{} : found->second;
        const auto typed = keystrokes_for(line, source.text, dialect);
        const auto stored = typed ? board->tokenize(*typed) : std::nullopt;
        if (!stored) {
            ++unchecked;
        } else if (!std::ranges::equal(*stored, line.text)) {
            messages.push_back(
                {Severity::error,
                 fmt::format("{} stores line {} as '{}', and libvz as '{}'", api::name_of(workshop.roms()), line.number,
                             api::escaped(view_as_text(*stored)), api::escaped(view_as_text(line.text))),
                 source.place, source.place == 0 ? 0U : 1U});
        }
    }
    if (unchecked > 0) {
        messages.push_back({Severity::note, fmt::format("{} line{} cannot be typed into the ROM, and went unchecked",
                                                        unchecked, unchecked == 1 ? "" : "s")});
    }
}

} // namespace

Tokenized tokenize(std::string_view text, const Roms& roms, const TokenizeOptions& options) {
    // A first pass finds the machine, and any dialect that the options or the text insist on.
    Tokenized result = tokenize(text, options);
    if (result.files.empty()) {
        return result;
    }
    if (const File& first = result.files.front(); first.dialect.empty()) {
        TokenizeOptions in_dialect = options;
        in_dialect.dialect = api::dialect_of(api::choose_roms(roms, first));
        if (in_dialect.dialect != machines::machine_named(first.machine).language().dialects.front().name) {
            result = tokenize(text, in_dialect);
        }
    }
    const auto sources = options.renumber ? std::map<unsigned, SourceLine>{} : numbered_lines(text);
    for (const File& file : result.files) {
        if (machines::machine_named(file.machine).language().is_program(file)) {
            check_tokens(file, sources, api::Workshop(roms, file, {}), result.messages);
        }
    }
    if (std::ranges::count(result.messages, Severity::error, &Message::severity) > 0) {
        result.files.clear();
    }
    return result;
}

} // namespace vz
