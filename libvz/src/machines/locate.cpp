#include "machines/locate.hpp"

#include "basic/program.hpp"
#include "machines/language.hpp"
#include "machines/machine.hpp"

#include <algorithm>

namespace vz::machines {

void locate_faults(Reading& reading) {
    if (reading.faults.empty()) {
        return;
    }
    const File& file = reading.file;
    const Language& language = machine_named(file.machine).language();
    const basic::Program program =
        language.is_program(file) ? basic::walk(file.data, language.dialect_of(file)) : basic::Program{};
    const bool in_memory = file.type != FileType::data && language.text_form_of(file) == nullptr;
    for (Fault& fault : reading.faults) {
        if (fault.length == 0) {
            continue;
        }
        if (in_memory && !fault.address) {
            fault.address = static_cast<std::uint16_t>(file.start + fault.offset);
        }
        if (!fault.first_line && !program.lines.empty() && fault.offset < program.lines.back().end()) {
            const auto number_at = [&](std::size_t offset) {
                const basic::StoredLine* line = program.line_at(offset);
                return (line != nullptr ? *line : program.lines.back()).number;
            };
            fault.first_line = number_at(fault.offset);
            fault.last_line = number_at(fault.offset + fault.length - 1);
        }
    }
}

} // namespace vz::machines
