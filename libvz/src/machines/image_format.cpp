#include "machines/image_format.hpp"

#include "machines/machine.hpp"
#include "machines/memory_image.hpp"

namespace vz::machines {

std::vector<const ImageFormat*> formats_of(const Machine& machine) {
    std::vector<const ImageFormat*> formats;
    for (const ImageFormat& format : machine.images()) {
        formats.push_back(&format);
    }
    formats.push_back(&intel_hex());
    formats.push_back(&raw_binary());
    return formats;
}

} // namespace vz::machines
