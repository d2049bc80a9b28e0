// Shorthand for the tests of image formats.
#pragma once

#include "support/bytes.hpp"
#include "support/catch.hpp"
#include "support/errors.hpp"

#include <vz/vz.hpp>

namespace vz::test {

inline Contents read_bytes(ByteView bytes, const ReadOptions& options = {}) {
    return read(Source::from_memory(bytes, "in"), options);
}

inline Reading only_file(ByteView bytes, const ReadOptions& options = {}) {
    const Contents contents = read_bytes(bytes, options);
    REQUIRE(contents.files.size() == 1);
    return contents.files.front();
}

inline Bytes image_of(const File& file, std::string_view format) {
    return write_image({&file, 1}, format).bytes;
}

inline Bytes written_again(ByteView bytes) {
    const Contents contents = read_bytes(bytes);
    std::vector<File> files(contents.files.size());
    std::ranges::transform(contents.files, files.begin(), &Reading::file);
    return write_image(files, contents.format).bytes;
}

inline Bytes joined(std::initializer_list<Bytes> parts) {
    Bytes all;
    for (const Bytes& part : parts) {
        append(all, part);
    }
    return all;
}

/// 10 PRINT 1 and 20 END.
inline File small_program() {
    return {.name = to_bytes("HI"),
            .start = 0x7AE9,
            .data = {0xF1, 0x7A, 10, 0, 0xB2, ' ', '1', 0, 0xF7, 0x7A, 20, 0, 0x80, 0, 0, 0}};
}

inline File small_binary() {
    return {.type = FileType::binary, .name = to_bytes("M/C"), .start = 0x8000, .data = {0x3E, 0xFF, 0xC9}};
}

} // namespace vz::test
