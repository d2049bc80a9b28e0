// The single-precision numbers of Microsoft's 8K BASIC, as arrays hold them.
#pragma once

#include <vz/types.hpp>

#include <cmath>

namespace vz::basic {

/// From four bytes: 24 bits of mantissa, whose top bit is replaced by the sign, then the exponent plus 128.
inline double value_of_single(ByteView number) {
    constexpr int exponent_bias = 128 + 24;
    const int mantissa = number[0] | number[1] << 8 | (number[2] | 0x80) << 16;
    return number[3] == 0 ? 0 : std::ldexp(number[2] >= 0x80 ? -mantissa : mantissa, number[3] - exponent_bias);
}

} // namespace vz::basic
