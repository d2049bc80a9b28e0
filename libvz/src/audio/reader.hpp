// Samples from any audio file that can be read.
#pragma once

#include "audio/decoder.hpp"

namespace vz::audio {

constexpr int min_rate = 4000;
constexpr int max_rate = 768000;
constexpr int max_channels = 64;

/// WAV, RF64 and FLAC are read from a stream as they arrive, and read() then gives what is at hand without waiting to
/// fill its buffer. The other formats need to seek, so a stream of them is first copied to a temporary file.
class Reader final : public Samples {
public:
    /// Throws Error::Kind::input, with the cause, if the input is not audio that can be read.
    explicit Reader(std::unique_ptr<Input> input);

    int rate() const override { return decoder_->rate(); }
    int channels() const override { return decoder_->channels(); }
    std::optional<std::int64_t> frames() const override { return decoder_->frames(); }
    std::size_t read(std::span<float> interleaved) override;

    /// The usual suffix.
    std::string format() const { return decoder_->format(); }
    /// What was wrong with the file, as far as it has been read.
    const std::vector<Message>& messages() const { return messages_; }

private:
    void note_early_end();

    std::unique_ptr<Decoder> decoder_;
    std::int64_t frames_read_ = 0;
    bool ended_ = false;
    std::vector<Message> messages_;
};

/// Whether the input has a common audio signature or, unless it is a stream, is in one of libsndfile's rarer formats.
bool is_audio(Input& input);

} // namespace vz::audio
