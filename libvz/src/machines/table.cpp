#include "machines/machine.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <array>

namespace vz::machines {

// A machine's folder defines its entry, under the folder's name.
#define VZ_FOR_EACH_MACHINE(ENTRY) ENTRY(vz) ENTRY(nascom) ENTRY(msx) ENTRY(z9001)

#define VZ_DECLARE(folder)                                                                                             \
    namespace folder {                                                                                                 \
    extern const Machine machine;                                                                                      \
    }
#define VZ_ADDRESS(folder) &folder::machine, // NOLINT(bugprone-macro-parentheses): a namespace, not an expression

VZ_FOR_EACH_MACHINE(VZ_DECLARE)

std::span<const Machine* const> all_machines() {
    static constexpr std::array table{VZ_FOR_EACH_MACHINE(VZ_ADDRESS)};
    return table;
}

const Machine& machine_named(std::string_view name) {
    std::string choices;
    for (const Machine* machine : all_machines()) {
        if (name.empty() || machine->name == name) {
            return *machine;
        }
        add_to_list(choices, machine->name);
    }
    throw Error(Error::Kind::usage, fmt::format("unknown machine '{}'; the machines are {}", name, choices));
}

std::vector<const Machine*> candidates(std::string_view name) {
    if (name.empty()) {
        return {all_machines().begin(), all_machines().end()};
    }
    return {&machine_named(name)};
}

} // namespace vz::machines
