// MP3, through libmpg123. libsndfile would use the same library, but lets it print on standard error, stops at a
// stretch of junk, and loses the end of a file whose bit rate varies and whose length is not tagged.
#include "audio/decoder.hpp"
#include "support/bytes.hpp"

#include <mpg123.h>

namespace vz::audio {
namespace {

constexpr std::size_t feed_bytes = 4096;

class Mpg123Decoder final : public Decoder {
public:
    Mpg123Decoder(std::unique_ptr<Input> input, const std::string& advice) : input_(std::move(input)) {
        mpg123_handle* const handle = handle_.get();
        if (handle == nullptr) {
            throw std::bad_alloc();
        }
        mpg123_param(handle, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_SKIP_ID3V2, 0);
        mpg123_param(handle, MPG123_RESYNC_LIMIT, -1, 0);
        mpg123_format_none(handle);
        mpg123_format2(handle, 0, MPG123_MONO | MPG123_STEREO, MPG123_ENC_FLOAT_32);
        mpg123_open_feed(handle);
        int result = MPG123_NEED_MORE;
        while (result == MPG123_NEED_MORE && feed()) {
            result = mpg123_getformat(handle, &rate_, &channels_, nullptr);
        }
        if (result != MPG123_OK) {
            input_->refuse("this begins like MP3, but holds no frame of it; if a player can read it, " + advice);
        }

        // Frames with another rate or other channels are converted to those of the first.
        mpg123_format_none(handle);
        mpg123_format(handle, rate_, channels_ == 1 ? MPG123_MONO : MPG123_STEREO, MPG123_ENC_FLOAT_32);
        tagged_frames_ = length();
        if (const auto size = input_->size()) {
            mpg123_set_filesize(handle, *size);
            estimated_frames_ = length();
        }
    }

    int rate() const override { return static_cast<int>(rate_); }
    int channels() const override { return channels_; }
    std::optional<std::int64_t> frames() const override { return estimated_frames_; }
    std::optional<std::int64_t> promised_frames() const override { return tagged_frames_; }
    std::string format() const override { return "mp3"; }
    bool may_be_wild() const override { return true; }

    std::size_t read(std::span<float> interleaved) override {
        const std::size_t frame_bytes = channels_ * sizeof(float);
        const std::size_t room = interleaved.size_bytes() / frame_bytes * frame_bytes;
        std::size_t done = 0;
        int result = MPG123_OK;
        do {
            result = mpg123_read(handle_.get(), interleaved.data(), room, &done);
        } while (done == 0 && (result == MPG123_NEW_FORMAT || (result == MPG123_NEED_MORE && feed())));
        return done / frame_bytes;
    }

private:
    bool feed() {
        const ByteView bytes = first_bytes(input_->peek(position_), feed_bytes);
        position_ += std::ssize(bytes);
        return !bytes.empty() && mpg123_feed(handle_.get(), bytes.data(), bytes.size()) == MPG123_OK;
    }

    std::optional<std::int64_t> length() const {
        const std::int64_t frames = mpg123_length(handle_.get());
        return frames > 0 ? std::optional(frames) : std::nullopt;
    }

    std::unique_ptr<Input> input_;
    std::unique_ptr<mpg123_handle, void (*)(mpg123_handle*)> handle_{mpg123_new(nullptr, nullptr), mpg123_delete};
    std::int64_t position_ = 0;
    long rate_ = 0;
    int channels_ = 0;
    std::optional<std::int64_t> tagged_frames_;
    std::optional<std::int64_t> estimated_frames_;
};

} // namespace

std::unique_ptr<Decoder> open_with_mpg123(std::unique_ptr<Input> input, const std::string& advice) {
    return std::make_unique<Mpg123Decoder>(std::move(input), advice);
}

} // namespace vz::audio
