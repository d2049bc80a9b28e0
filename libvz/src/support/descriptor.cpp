#include "support/descriptor.hpp"

#include <cstdlib>
#include <fcntl.h>
#include <system_error>
#include <unistd.h>

namespace vz {

Descriptor::~Descriptor() {
    ::close(number_);
}

std::shared_ptr<Descriptor> temporary_file() {
    const char* chosen = std::getenv("TMPDIR");
    const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
    std::string path = folder + "/vz-XXXXXX";
    const int number = ::mkostemp(path.data(), O_CLOEXEC);
    if (number < 0) {
        throw_system_error("cannot make a temporary file in " + folder);
    }
    ::unlink(path.c_str());
    return std::make_shared<Descriptor>(number);
}

void throw_system_error(const std::string& what) {
    throw Error(Error::Kind::io, what + ": " + std::generic_category().message(errno));
}

} // namespace vz
