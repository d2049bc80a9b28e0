#include "common/descriptor.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

namespace vz::tools {

int write_fully(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const auto written = ::write(descriptor, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno == EAGAIN) { // whoever started us may have left the pipe non-blocking
            pollfd room = {.fd = descriptor, .events = POLLOUT};
            poll(&room, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

int OpenFile::close() {
    return descriptor_ < 0 || ::close(std::exchange(descriptor_, -1)) == 0 ? 0 : errno;
}

std::streamsize DescriptorBuffer::xsputn(const char* bytes, std::streamsize count) {
    if (error_ == 0) {
        error_ = write_fully(descriptor_, {bytes, static_cast<std::size_t>(count)});
    }
    return error_ == 0 ? count : 0;
}

DescriptorBuffer::int_type DescriptorBuffer::overflow(int_type byte) {
    const char character = traits_type::to_char_type(byte);
    const bool done = byte == traits_type::eof() || xsputn(&character, 1) == 1;
    return done ? traits_type::not_eof(byte) : traits_type::eof();
}

} // namespace vz::tools
