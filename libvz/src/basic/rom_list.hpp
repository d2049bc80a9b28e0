// What the machine's own LIST prints, as opposed to our lossless listing.
#pragma once

#include "basic/dialect.hpp"

namespace vz::basic {

struct RomListing {
    std::string text; ///< In the machine's codes, without the line's number and the space after it.
    /// False if `text` stops at a hidden or unknown token or a line pointer. What the ROM prints from there is its own.
    bool complete = true;
};

/// The ROM may also cut the text at the end of its buffer, and the screen may act on control codes.
RomListing rom_list(ByteView text, const Dialect& dialect);

} // namespace vz::basic
