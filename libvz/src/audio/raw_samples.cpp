#include "audio/raw_samples.hpp"

#include "audio/riff.hpp"
#include "support/bytes.hpp"

#include <bit>

namespace vz::audio {
namespace {

static_assert(std::endian::native == std::endian::little, "WAV is little-endian");

class RawSamples final : public Input {
public:
    RawSamples(std::span<const float> samples, int rate, std::string name)
        : Input(std::move(name)), header_(float_wav_header(rate, std::ssize(samples))),
          data_(reinterpret_cast<const std::uint8_t*>(samples.data()), samples.size_bytes()) {}

    ByteView peek(std::int64_t offset) override {
        return offset < std::ssize(header_) ? bytes_from(header_, offset)
                                            : bytes_from(data_, offset - std::ssize(header_));
    }
    std::optional<std::int64_t> size() const override { return header_.size() + data_.size(); }

private:
    Bytes header_;
    ByteView data_;
};

} // namespace

std::unique_ptr<Input> as_wav(std::span<const float> samples, int rate, std::string name) {
    return std::make_unique<RawSamples>(samples, rate, std::move(name));
}

} // namespace vz::audio
