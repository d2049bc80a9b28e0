#include "support/input.hpp"

#include "support/bytes.hpp"

#include <fcntl.h>
#include <functional>
#include <istream>
#include <sys/stat.h>
#include <unistd.h>

namespace vz {
namespace {

constexpr std::size_t buffer_bytes = 1 << 16;

/// Repeats a read or write that a signal interrupted.
template <typename Call>
std::size_t transfer(const Call& call, const std::string& name, const char* failure) {
    while (true) {
        const ssize_t count = call();
        if (count >= 0) {
            return count;
        }
        if (errno != EINTR) {
            throw_system_error(name + failure);
        }
    }
}

class MemoryInput final : public Input {
public:
    MemoryInput(ByteView bytes, std::string name) : Input(std::move(name)), bytes_(bytes) {}

    ByteView peek(std::int64_t offset) override { return bytes_from(bytes_, offset); }
    std::optional<std::int64_t> size() const override { return bytes_.size(); }

private:
    ByteView bytes_;
};

class FileInput final : public Input {
public:
    FileInput(std::shared_ptr<Descriptor> file, std::int64_t size, std::string name)
        : Input(std::move(name)), file_(std::move(file)), size_(size) {}

    ByteView peek(std::int64_t offset) override {
        if (offset >= size_) {
            return {};
        }
        if (offset < origin_ || offset >= origin_ + filled_) {
            const auto call = [&] { return ::pread(file_->number(), buffer_.data(), buffer_.size(), offset); };
            filled_ = static_cast<std::int64_t>(transfer(call, name(), ": cannot read"));
            origin_ = offset;
        }
        return ByteView(buffer_).first(filled_).subspan(offset - origin_);
    }

    std::optional<std::int64_t> size() const override { return size_; }

private:
    std::shared_ptr<Descriptor> file_;
    std::int64_t size_;
    Bytes buffer_ = Bytes(buffer_bytes);
    std::int64_t origin_ = 0;
    std::int64_t filled_ = 0;
};

class StreamInput final : public Input {
public:
    /// Waits for some bytes, but not for all that would fit; gives none at the end.
    using Receive = std::function<std::size_t(std::span<std::uint8_t>)>;

    StreamInput(Receive receive, std::string name) : Input(std::move(name)), receive_(std::move(receive)) {}

    ByteView peek(std::int64_t offset) override {
        if (offset < origin_) {
            throw Error(Error::Kind::io, name() + ": cannot go back in a stream");
        }
        while (!ended_ && offset >= origin_ + filled_) {
            make_room();
            const std::size_t count = receive_(std::span(buffer_).subspan(filled_, buffer_bytes));
            filled_ += static_cast<std::int64_t>(count);
            ended_ = count == 0;
        }
        return bytes_from(ByteView(buffer_).first(filled_), offset - origin_);
    }

    std::optional<std::int64_t> size() const override { return std::nullopt; }

private:
    void make_room() {
        if (buffer_.size() - filled_ < buffer_bytes) {
            std::copy_n(&buffer_[filled_ - stream_history_bytes], stream_history_bytes, buffer_.begin());
            origin_ += filled_ - stream_history_bytes;
            filled_ = stream_history_bytes;
        }
    }

    Receive receive_;
    Bytes buffer_ = Bytes(4 * stream_history_bytes);
    std::int64_t origin_ = 0;
    std::int64_t filled_ = 0;
    bool ended_ = false;
};

std::size_t receive_from(std::istream& stream, std::span<std::uint8_t> out) {
    // An unbuffered stream, as std::cin is by default, never tells what it has; this is 30 ms of the slowest audio.
    constexpr std::streamsize blind_bytes = 256;
    if (stream.peek() == std::istream::traits_type::eof()) {
        return 0;
    }
    const std::streamsize at_hand = stream.rdbuf()->in_avail();
    stream.read(reinterpret_cast<char*>(out.data()), std::min(at_hand > 0 ? at_hand : blind_bytes, std::ssize(out)));
    return stream.gcount();
}

} // namespace

std::size_t Input::read(std::int64_t offset, std::span<std::uint8_t> out) {
    std::size_t done = 0;
    while (done < out.size()) {
        const ByteView part = first_bytes(peek(offset + static_cast<std::int64_t>(done)), out.size() - done);
        if (part.empty()) {
            break;
        }
        std::copy(part.begin(), part.end(), &out[done]);
        done += part.size();
    }
    return done;
}

Bytes Input::read(std::int64_t offset, std::size_t count) {
    Bytes bytes;
    while (bytes.size() < count) {
        const ByteView part = first_bytes(peek(offset + std::ssize(bytes)), count - bytes.size());
        if (part.empty()) {
            break;
        }
        append(bytes, part);
    }
    return bytes;
}

void Input::refuse(const std::string& reason) const {
    throw Error(Error::Kind::input, name_ + ": " + reason);
}

std::unique_ptr<Input> open_input(const std::string& path) {
    const int number = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (number < 0) {
        throw_system_error(path + ": cannot open");
    }
    return open_input(std::make_shared<Descriptor>(number), path);
}

std::unique_ptr<Input> open_input(std::shared_ptr<Descriptor> file, std::string name) {
    struct stat status {};
    if (::fstat(file->number(), &status) == 0 && S_ISREG(status.st_mode)) {
        return std::make_unique<FileInput>(std::move(file), status.st_size, std::move(name));
    }
    const auto receive = [file, name](std::span<std::uint8_t> out) {
        return transfer([&] { return ::read(file->number(), out.data(), out.size()); }, name, ": cannot read");
    };
    return std::make_unique<StreamInput>(receive, std::move(name));
}

std::unique_ptr<Input> open_input(ByteView bytes, std::string name) {
    return std::make_unique<MemoryInput>(bytes, std::move(name));
}

std::unique_ptr<Input> open_input(std::istream& stream, std::string name) {
    const auto receive = [&stream, name](std::span<std::uint8_t> out) {
        const std::size_t count = receive_from(stream, out);
        if (stream.bad() || (stream.fail() && !stream.eof())) {
            throw Error(Error::Kind::io, name + ": cannot read");
        }
        return count;
    };
    return std::make_unique<StreamInput>(receive, std::move(name));
}

std::shared_ptr<Descriptor> spool(Input& input) {
    auto file = temporary_file();
    std::int64_t offset = 0;
    for (ByteView part = input.peek(0); !part.empty(); part = input.peek(offset)) {
        const auto call = [&] { return ::write(file->number(), part.data(), part.size()); };
        offset += static_cast<std::int64_t>(transfer(call, input.name(), ": cannot copy to a temporary file"));
    }
    return file;
}

} // namespace vz
