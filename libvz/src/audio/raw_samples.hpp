// Samples that are already in memory, behind the same interface as a file.
#pragma once

#include "support/input.hpp"

namespace vz::audio {

/// Mono samples as a WAV file of floats. They are not copied, and must outlive the input.
std::unique_ptr<Input> as_wav(std::span<const float> samples, int rate, std::string name);

} // namespace vz::audio
