// A program in memory. A line is a link, a number, its text and 00; a link of 0000 ends the program.
#pragma once

#include "basic/dialect.hpp"

namespace vz::basic {

constexpr std::size_t line_header_bytes = 4;
constexpr std::size_t end_marker_bytes = 2;

struct StoredLine {
    std::size_t offset = 0; ///< Of its link.
    std::uint16_t link = 0;
    std::uint16_t number = 0;
    ByteView text; ///< Without the closing 00. It refers to the bytes that were walked.

    std::size_t text_offset() const { return offset + line_header_bytes; }
    /// Where the next line begins.
    std::size_t end() const { return text_offset() + text.size() + 1; }
};

struct Program {
    std::vector<StoredLine> lines; ///< If the program is cut, the last may lack its end.
    bool whole = false;            ///< It has its end marker.
    std::size_t size = 0;          ///< Up to and with the end marker; all the bytes if there is none.
    std::uint16_t base = 0;        ///< The address of the first line, as most links have it.
    std::size_t bad_links = 0;     ///< Those that do not point at the next line, given `base`.
    bool ascending = true;         ///< Each line's number is above the one before.

    /// Nothing about its structure is odd.
    bool sound() const { return whole && bad_links == 0 && ascending; }
    /// The line that holds the byte at `offset`, or null.
    const StoredLine* line_at(std::size_t offset) const;
};

/// Finds the lines as the ROMs do after loading: by each closing 00, with links that matter only as zero or not.
Program walk(ByteView bytes, const Dialect& dialect);

/// For a damaged program, in which a 00 may be a lost byte: trusts each link that points just past a 00, and after a
/// gap goes on at the next line whose link is right. Bytes between the lines belong to none.
Program salvage(ByteView bytes, const Dialect& dialect);

/// A line on its way into a program.
struct Line {
    std::uint16_t number = 0;
    Bytes text;
    std::optional<std::uint16_t> link = {}; ///< Instead of the right one.

    std::size_t size() const { return line_header_bytes + text.size() + 1; }
};

std::vector<Line> lines_of(const Program& program);

/// The link to the line at `offset`. Only past the end of memory could it be 0000, and it never is.
std::uint16_t link_to(std::uint16_t base, std::size_t offset);

/// The size of what assemble() gives.
std::size_t assembled_size(std::span<const Line> lines);

/// The lines in the order given, linked from `base`, and the end marker.
Bytes assemble(std::span<const Line> lines, std::uint16_t base);

} // namespace vz::basic
