#include "basic/program.hpp"

#include "basic/elements.hpp"
#include "support/bytes.hpp"

namespace vz::basic {
namespace {

std::uint16_t commonest_base(std::span<const StoredLine> lines, std::uint16_t usual) {
    std::map<std::uint16_t, std::size_t> votes;
    std::uint16_t best = usual;
    for (const StoredLine& line : lines) {
        const auto base = static_cast<std::uint16_t>(line.link - line.end());
        if (++votes[base] > votes[best]) {
            best = base;
        }
    }
    return best;
}

/// The text of the line at `offset`, if its link points a plausible way ahead and just past a 00.
std::optional<ByteView> linked_text(ByteView bytes, std::size_t offset, std::uint16_t base) {
    constexpr std::size_t longest_text_bytes = 320; // More than any of the tokenizers' buffers.
    const std::size_t text = offset + line_header_bytes;
    if (text > bytes.size()) {
        return std::nullopt;
    }
    const std::size_t end = static_cast<std::uint16_t>(word_at(bytes, offset) - base);
    if (end <= text || end > std::min(bytes.size(), text + longest_text_bytes) || bytes[end - 1] != 0) {
        return std::nullopt;
    }
    return bytes.subspan(text, end - 1 - text);
}

std::size_t next_intact_line(ByteView bytes, std::size_t offset, std::uint16_t base, const Dialect& dialect) {
    for (; offset < bytes.size(); ++offset) {
        const auto text = linked_text(bytes, offset, base);
        if (text && bytes[offset - 1] == 0 && text_size(*text, dialect) == text->size()) {
            break;
        }
    }
    return offset;
}

} // namespace

const StoredLine* Program::line_at(std::size_t offset) const {
    const auto found =
        std::partition_point(lines.begin(), lines.end(), [&](const StoredLine& line) { return line.end() <= offset; });
    return found == lines.end() ? nullptr : &*found;
}

Program walk(ByteView bytes, const Dialect& dialect) {
    Program program;
    program.size = bytes.size();
    for (std::size_t offset = 0; offset + end_marker_bytes <= bytes.size(); offset = program.lines.back().end()) {
        if (word_at(bytes, offset) == 0) {
            program.whole = true;
            program.size = offset + end_marker_bytes;
            break;
        }
        if (offset + line_header_bytes > bytes.size()) {
            break;
        }
        const ByteView rest = bytes.subspan(offset + line_header_bytes);
        const ByteView text = rest.first(text_size(rest, dialect));
        if (text.size() >= address_space_bytes) {
            break;
        }
        const std::uint16_t number = word_at(bytes, offset + 2);
        program.ascending = program.ascending && (program.lines.empty() || number > program.lines.back().number);
        program.lines.push_back({offset, word_at(bytes, offset), number, text});
    }

    // The link of a line that is cut points past what is left of it.
    std::span<const StoredLine> ended = program.lines;
    if (!ended.empty() && ended.back().end() > bytes.size()) {
        ended = ended.first(ended.size() - 1);
    }
    program.base = commonest_base(ended, dialect.program_start);
    for (const StoredLine& line : ended) {
        program.bad_links += line.link != link_to(program.base, line.end()) ? 1 : 0;
    }
    return program;
}

Program salvage(ByteView bytes, const Dialect& dialect) {
    Program program = walk(bytes, dialect);
    program.lines.clear();
    program.whole = false;
    program.size = bytes.size();
    for (std::size_t offset = 0; offset < bytes.size();) {
        if (const auto text = linked_text(bytes, offset, program.base)) {
            program.lines.push_back({offset, word_at(bytes, offset), word_at(bytes, offset + 2), *text});
            offset = program.lines.back().end();
            continue;
        }
        const std::size_t resume = next_intact_line(bytes, offset + 1, program.base, dialect);
        const Program stretch = walk(bytes.subspan(offset, resume - offset), dialect);
        for (StoredLine line : stretch.lines) {
            line.offset += offset;
            program.lines.push_back(line);
        }
        if (resume == bytes.size()) {
            program.whole = stretch.whole;
            program.size = offset + stretch.size;
        }
        offset = resume;
    }
    return program;
}

std::vector<Line> lines_of(const Program& program) {
    std::vector<Line> lines;
    lines.reserve(program.lines.size());
    for (const StoredLine& line : program.lines) {
        lines.push_back({line.number, to_bytes(line.text)});
    }
    return lines;
}

std::uint16_t link_to(std::uint16_t base, std::size_t offset) {
    return std::max<std::uint16_t>(static_cast<std::uint16_t>(base + offset), 1);
}

std::size_t assembled_size(std::span<const Line> lines) {
    std::size_t size = end_marker_bytes;
    for (const Line& line : lines) {
        size += line.size();
    }
    return size;
}

Bytes assemble(std::span<const Line> lines, std::uint16_t base) {
    Bytes bytes;
    for (const Line& line : lines) {
        append_word(bytes, line.link.value_or(link_to(base, bytes.size() + line.size())));
        append_word(bytes, line.number);
        append(bytes, line.text);
        bytes.push_back(0);
    }
    append_word(bytes, 0);
    return bytes;
}

} // namespace vz::basic
