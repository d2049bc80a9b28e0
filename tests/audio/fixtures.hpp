// Audio files made in memory, and a stream that behaves like a pipe.
#pragma once

#include "audio/reader.hpp"

#include <istream>

namespace vz::test {

/// What libsndfile writes for these interleaved samples; `format` is one of its SF_FORMAT codes.
Bytes sound_file(std::span<const float> samples, int rate, int channels, int format);

/// A 1 kHz sine at half of full scale.
std::vector<float> tone(int rate, std::size_t frames);

std::vector<float> read_all(audio::Reader& reader);

/// It cannot seek, and hands out a little at a time.
class Pipe : private std::streambuf, public std::istream {
public:
    explicit Pipe(Bytes bytes) : std::istream(this), bytes_(std::move(bytes)) {}

    std::size_t delivered() const { return delivered_; }
    /// Whether the reader has asked for more than there is, which on a live pipe would have blocked.
    bool drained() const { return drained_; }

private:
    std::streambuf::int_type underflow() override;

    Bytes bytes_;
    std::size_t delivered_ = 0;
    bool drained_ = false;
};

} // namespace vz::test
