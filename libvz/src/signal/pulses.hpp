// The square wave that a machine writes to tape.
#pragma once

#include <cstdint>
#include <vector>

namespace vz::signal {

enum class Level : std::int8_t { low = -1, quiet = 0, high = 1 };

struct Pulse {
    float seconds = 0;
    Level level = Level::quiet;
};

using Pulses = std::vector<Pulse>;

/// One whole cycle: `first` for half the time, then its opposite.
inline void append_cycle(Pulses& pulses, double seconds, Level first = Level::high) {
    const auto half = static_cast<float>(seconds / 2);
    pulses.push_back({half, first});
    pulses.push_back({half, first == Level::high ? Level::low : Level::high});
}

inline double seconds_of(const Pulses& pulses) {
    double total = 0;
    for (const Pulse& pulse : pulses) {
        total += pulse.seconds;
    }
    return total;
}

} // namespace vz::signal
