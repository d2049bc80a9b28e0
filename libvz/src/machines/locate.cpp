#include "machines/locate.hpp"

#include "basic/program.hpp"
#include "machines/language.hpp"
#include "machines/machine.hpp"

#include <algorithm>

namespace vz::machines {
namespace {

/// Where the fault has spoilt that line's own number, the number of its neighbour in that direction.
unsigned line_number_at(const basic::Program& program, const Fault& fault, std::size_t offset, int direction) {
    const basic::StoredLine* const first = &program.lines.front();
    const basic::StoredLine* const last = &program.lines.back();
    const basic::StoredLine* line = program.line_at(offset);
    line = line != nullptr ? line : last;
    const bool touched = fault.offset < line->text_offset();
    const bool in_order =
        (line == first || line[-1].number < line->number) && (line == last || line->number < line[1].number);
    const bool has_neighbour = line != (direction < 0 ? first : last);
    return touched && !in_order && has_neighbour ? line[direction].number : line->number;
}

} // namespace

void locate_faults(Reading& reading) {
    if (reading.faults.empty()) {
        return;
    }
    const File& file = reading.file;
    const Language& language = machine_named(file.machine).language();
    const basic::Program program =
        language.is_program(file) ? basic::walk(file.data, language.dialect_of(file)) : basic::Program{};

    for (Fault& fault : reading.faults) {
        if (fault.length == 0) {
            continue;
        }
        if (language.is_in_memory(file) && !fault.address) {
            fault.address = static_cast<std::uint16_t>(file.start + fault.offset);
        }
        if (!fault.first_line && !program.lines.empty() && fault.offset < program.lines.back().end()) {
            const unsigned first = line_number_at(program, fault, fault.offset, -1);
            fault.first_line = first;
            // A long fault can spoil the neighbour's number too.
            fault.last_line = std::max(first, line_number_at(program, fault, fault.offset + fault.length - 1, +1));
        }
    }
}

} // namespace vz::machines
