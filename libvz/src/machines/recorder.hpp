// How a machine's files go onto tape.
#pragma once

#include "signal/pulses.hpp"

#include <vz/types.hpp>

namespace vz::machines {

struct Recorder {
    /// The default comes first.
    std::vector<int> bauds;
    /// One file from its leader to its last edge, with no quiet around it, at one of `bauds`.
    /// Throws Error::Kind::input, with the reason, for a file that a tape cannot hold.
    signal::Pulses (*record)(const File& file, int baud) = nullptr;
    /// The same with a fast loader in front. Null where the machine has none.
    signal::Pulses (*record_turbo)(const File& file) = nullptr;
};

} // namespace vz::machines
