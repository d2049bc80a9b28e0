#include <vz/types.hpp>

#include <array>

namespace vz {

std::string_view to_string(FileType type) {
    return std::array{"basic", "binary", "data"}.at(static_cast<std::size_t>(type));
}

std::string_view to_string(Status status) {
    return std::array{"ok", "repaired", "unchecked", "damaged"}.at(static_cast<std::size_t>(status));
}

std::string_view to_string(FaultKind kind) {
    return std::array{"repaired", "doubtful", "missing"}.at(static_cast<std::size_t>(kind));
}

std::string_view to_string(Severity severity) {
    return std::array{"note", "warning", "error"}.at(static_cast<std::size_t>(severity));
}

} // namespace vz
