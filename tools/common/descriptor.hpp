// Writing to a file descriptor.
#pragma once

#include <ios>
#include <streambuf>
#include <string_view>

namespace vz::tools {

/// Returns 0, or the errno of the write that failed.
int write_fully(int descriptor, std::string_view bytes);

class OpenFile {
public:
    explicit OpenFile(int descriptor) : descriptor_(descriptor) {}
    ~OpenFile() { close(); }
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;

    int descriptor() const { return descriptor_; }
    /// Returns 0 or errno. A network file system may report a full disk only now.
    int close();

private:
    int descriptor_;
};

/// An unbuffered stream that remembers why it failed. It does not own the descriptor.
class DescriptorBuffer : public std::streambuf {
public:
    explicit DescriptorBuffer(int descriptor) : descriptor_(descriptor) {}

    /// The errno of the first write that failed, or 0.
    int error() const { return error_; }

protected:
    std::streamsize xsputn(const char* bytes, std::streamsize count) override;
    int_type overflow(int_type byte) override;

private:
    int descriptor_;

    int error_ = 0;
};

} // namespace vz::tools
