// Symbols to pulses, by the shapes of a line code.
#pragma once

#include "signal/line_code.hpp"
#include "signal/pulses.hpp"

#include <span>

namespace vz::signal {

/// The level changes at every pulse, and is `first` after quiet or at the very beginning.
inline void append_symbols(Pulses& pulses, const LineCode& code, std::span<const std::uint8_t> values, double speed = 1,
                           Level first = Level::high) {
    for (const std::uint8_t value : values) {
        for (const double units : code.shapes[value]) {
            const Level last = pulses.empty() ? Level::quiet : pulses.back().level;
            const Level opposite = last == Level::high ? Level::low : Level::high;
            const auto seconds = static_cast<float>(units * code.unit_seconds / speed);
            pulses.push_back({seconds, last == Level::quiet ? first : opposite});
        }
    }
}

} // namespace vz::signal
