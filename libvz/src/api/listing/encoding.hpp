// The bytes of a text file as UTF-8.
#pragma once

#include <vz/types.hpp>

namespace vz::listing {

struct DecodedText {
    std::string utf8;     ///< With no byte-order mark and no padding at its end. A bad character is U+FFFD.
    bool is_text = true;  ///< If not, `utf8` is empty.
    bool legacy = false;  ///< It was not Unicode, and was read as Windows-1252.
    ByteView native = {}; ///< If an 8-bit machine may have written it: the bytes before its closing 1A.
};

/// Knows UTF-8, UTF-16 and UTF-32, each with or without a mark, and Windows-1252.
DecodedText decode_text(ByteView bytes);

} // namespace vz::listing
