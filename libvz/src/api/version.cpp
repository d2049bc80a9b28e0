#include <vz/info.hpp>

namespace vz {

std::string_view version() {
    return VZ_VERSION;
}

} // namespace vz
