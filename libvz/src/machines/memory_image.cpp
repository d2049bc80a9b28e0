#include "machines/memory_image.hpp"

#include "support/bytes.hpp"

#include <fmt/core.h>

namespace vz::machines {

std::string overrun_of(const File& file) {
    const std::size_t end = file.start + file.data.size();
    if (end <= address_space_bytes) {
        return {};
    }
    return fmt::format("its {} bytes from address {:04X} run past FFFF by {}", file.data.size(), file.start,
                       end - address_space_bytes);
}

} // namespace vz::machines
