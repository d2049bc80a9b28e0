// Audio as the rest of the library sees it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace vz::audio {

/// A recording, read once from start to end.
class Samples {
public:
    virtual ~Samples() = default;

    virtual int rate() const = 0;
    virtual int channels() const = 0;
    /// Unknown for a stream that may still be growing, and an estimate for some compressed files.
    virtual std::optional<std::int64_t> frames() const = 0;
    /// Fills `interleaved` with whole frames, full scale being 1, and returns how many; 0 at the end.
    /// Every value is finite.
    virtual std::size_t read(std::span<float> interleaved) = 0;
};

} // namespace vz::audio
