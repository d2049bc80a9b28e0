// Every audio format but MP3, through libsndfile.
#include "audio/container.hpp"
#include "audio/decoder.hpp"
#include "audio/riff.hpp"
#include "audio/sound_file.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vz::audio {
namespace {

/// How much of a compressed stream is decoded at a time: about 0.1 s.
constexpr int compressed_blocks_per_second = 10;

class SndfileDecoder final : public Decoder {
public:
    SndfileDecoder(std::unique_ptr<Input> input, const std::string& advice)
        : input_(std::move(input)), wav_(is_wav(*input_) ? std::make_unique<MendedWav>(*input_) : nullptr),
          bytes_(wav_ ? *wav_ : *input_, wav_ ? wav_->claimed_size() : input_->size().value_or(endless_stream_bytes)) {
        std::string refusal;
        file_ = bytes_.open(info_, refusal);
        if (!file_) {
            input_->refuse(fmt::format("libsndfile cannot read this audio ({}); if a player can, {}",
                                       trimmed_end(refusal, ". "), advice));
        }
    }

    int rate() const override { return info_.samplerate; }
    int channels() const override { return info_.channels; }
    std::optional<std::int64_t> frames() const override { return input_->size() ? counted_frames() : std::nullopt; }
    std::optional<std::int64_t> promised_frames() const override { return wav_ ? std::nullopt : counted_frames(); }
    std::optional<Message> complaint() const override { return wav_ ? wav_->complaint() : std::nullopt; }

    std::size_t read(std::span<float> interleaved) override {
        const std::size_t room = interleaved.size() / channels();
        const std::size_t wanted = input_->size() ? room : std::min(room, frames_at_hand());
        const sf_count_t count = sf_readf_float(file_.get(), interleaved.data(), static_cast<sf_count_t>(wanted));
        bytes_.rethrow_failure();
        return std::max<sf_count_t>(count, 0);
    }

    std::string format() const override {
        SF_FORMAT_INFO container{.format = info_.format & SF_FORMAT_TYPEMASK};
        if (wav_ || container.format == SF_FORMAT_OGG) {
            return wav_ ? "wav" : "ogg"; // libsndfile says "rf64" and "oga".
        }
        return sf_command(nullptr, SFC_GET_FORMAT_INFO, &container, sizeof container) == 0 ? container.extension
                                                                                           : "audio";
    }

    bool may_be_wild() const override {
        const int encoding = info_.format & SF_FORMAT_SUBMASK;
        return encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE ||
               (info_.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG;
    }

private:
    std::optional<std::int64_t> counted_frames() const {
        return info_.frames != SF_COUNT_MAX ? std::optional(info_.frames) : std::nullopt;
    }

    std::size_t frames_at_hand() {
        if (wav_ && wav_->frame_bytes() != 0) {
            return std::max<std::size_t>(wav_->peek(bytes_.position()).size() / wav_->frame_bytes(), 1);
        }
        // Past the end of a stream, the ADPCM decoders repeat their last block for as long as the header claims.
        return wav_ && bytes_.exhausted() ? 0 : rate() / compressed_blocks_per_second;
    }

    std::unique_ptr<Input> input_;
    std::unique_ptr<MendedWav> wav_;
    VirtualFile bytes_;
    SF_INFO info_{};
    SoundFile file_;
};

} // namespace

std::unique_ptr<Decoder> open_with_sndfile(std::unique_ptr<Input> input, const std::string& advice) {
    return std::make_unique<SndfileDecoder>(std::move(input), advice);
}

} // namespace vz::audio
