// Writing to a file descriptor.
#pragma once

#include <ios>
#include <streambuf>
#include <string_view>

namespace vz::tools {

/// Returns 0, or the errno of the write that failed.
int write_fully(int descriptor, std::string_view bytes);

/// An unbuffered stream that remembers why it failed. It does not own the descriptor.
class DescriptorBuffer : public std::streambuf {
public:
    DescriptorBuffer(int descriptor, bool seekable) : descriptor_(descriptor), seekable_(seekable) {}

    /// The errno of the first write that failed, or 0.
    int error() const { return error_; }

protected:
    std::streamsize xsputn(const char* bytes, std::streamsize count) override;
    int_type overflow(int_type byte) override;
    pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode mode) override;
    pos_type seekpos(pos_type position, std::ios::openmode mode) override;

private:
    int descriptor_;
    bool seekable_;
    int error_ = 0;
};

} // namespace vz::tools
