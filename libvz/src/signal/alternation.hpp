// Two steady notes can beat so that they read as 0 and 1 by turns, which a UART frames perfectly as byte after byte
// of 55.
#pragma once

#include <vz/types.hpp>

#include <algorithm>

namespace vz::signal {

inline bool is_alternation(ByteView bytes) {
    constexpr std::uint8_t alternating_bits = 0x55;
    return 3 * std::count(bytes.begin(), bytes.end(), alternating_bits) > std::ssize(bytes);
}

} // namespace vz::signal
