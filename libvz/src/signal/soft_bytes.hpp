// Bytes that remember when they were heard and how sure each bit is.
#pragma once

#include "signal/line_code.hpp"

#include <vz/types.hpp>

#include <array>

namespace vz::signal {

/// The default value is a byte that was not heard at all.
struct SoftByte {
    double seconds = 0; ///< When its first data bit starts. For one not heard, when it was due, or 0 if unknown.
    float duration = 0; ///< Of its eight data bits.
    std::uint8_t value = 0;
    bool repaired = false;                  ///< It was wrong or unreadable as heard, and has been put right.
    std::array<Confidence, 8> confidence{}; ///< Bit 0 first.

    Confidence weakest() const;
    bool firm() const { return weakest() >= firm_confidence; }
    bool missing() const;
};

using SoftBytes = std::vector<SoftByte>;
using SoftView = std::span<const SoftByte>;

Bytes values_of(SoftView bytes);

/// The expected number of wrong bits.
double doubt_of(SoftView bytes);

/// Bytes at the same index in which two copies are each sure of a different bit. Copies of one file have next to none.
std::size_t firm_disagreements(SoftView first, SoftView second);

/// Adds up the evidence of copies whose bytes are at the same indices; the result is as long as the longest.
/// Copies that share their noise, like two channels of a mono deck, count as one. Times are those of the first copy.
SoftBytes combine(std::span<const SoftView> copies);

} // namespace vz::signal
