#include "basic/typing.hpp"

#include "basic/program.hpp"
#include "basic/tokenizer.hpp"
#include "support/bytes.hpp"

#include <fmt/core.h>

#include <map>

namespace vz::basic {

TypedProgram type_in(std::span<const std::string_view> rows, const Dialect& dialect) {
    TypedProgram loaded;
    const auto object = [&](std::string reason) {
        if (loaded.objection.empty()) {
            loaded.objection = std::move(reason);
        }
    };
    std::map<unsigned, Bytes> texts;
    for (const std::string_view row : rows) {
        const std::optional<LineHead> head = read_line_head(row, dialect);
        if (!head || head->number > highest_line_number) {
            object("its text has a line with no valid number");
            continue;
        }
        Bytes& stored = texts[head->number] = {};
        Tokenizer tokenizer(dialect);
        for (std::string_view typed = row.substr(head->text); !typed.empty();) {
            const Tokenizer::Step step = tokenizer.step(typed, stored);
            if (!step.error.empty()) {
                object(fmt::format("line {} of its text: {}", head->number, step.error));
            }
            typed.remove_prefix(step.length);
        }
    }
    std::vector<Line> lines;
    for (auto& [number, stored] : texts) {
        // A number with nothing after it deletes its line.
        if (view_as_text(stored).find_first_not_of(' ') != std::string_view::npos) {
            lines.push_back({static_cast<std::uint16_t>(number), std::move(stored)});
        }
    }
    loaded.program = assemble(lines, dialect.program_start);
    return loaded;
}

} // namespace vz::basic
