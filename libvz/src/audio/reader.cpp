#include "audio/reader.hpp"

#include "audio/container.hpp"
#include "audio/mpeg.hpp"
#include "audio/riff.hpp"
#include "audio/sound_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace vz::audio {
namespace {

/// How much of a compressed stream is decoded at a time: about 0.1 s.
constexpr int compressed_blocks_per_second = 10;

bool holds_floats(int format) {
    const int encoding = format & SF_FORMAT_SUBMASK;
    const int container = format & SF_FORMAT_TYPEMASK;
    return encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE || container == SF_FORMAT_OGG ||
           encoding == SF_FORMAT_MPEG_LAYER_I || encoding == SF_FORMAT_MPEG_LAYER_II ||
           encoding == SF_FORMAT_MPEG_LAYER_III;
}

void make_finite(std::span<float> samples) {
    // Some programs scale floats like 16-bit integers. More than that could overflow a sum of squares.
    constexpr float largest = 65536;
    for (float& sample : samples) {
        sample = std::isfinite(sample) ? std::clamp(sample, -largest, largest) : 0.0F;
    }
}

void check_limits(const Input& input, const SF_INFO& info) {
    if (info.samplerate < min_rate || info.samplerate > max_rate) {
        input.refuse(fmt::format("its sample rate is {} Hz, and the limits are {} and {} Hz", info.samplerate, min_rate,
                                 max_rate));
    }
    if (info.channels > max_channels) {
        input.refuse(fmt::format("it has {} channels, and the limit is {}", info.channels, max_channels));
    }
}

std::unique_ptr<Input> readable(std::unique_ptr<Input> input) {
    if (const std::string_view format = foreign_format(*input); !format.empty()) {
        input->refuse(
            fmt::format("this is {} audio, which libsndfile cannot read; {}", format, conversion_advice(*input)));
    }
    if (is_wav(*input) || is_flac(*input)) {
        return input;
    }
    return with_mp3_length(input->size() ? std::move(input) : open_input(spool(*input), input->name()));
}

} // namespace

struct Reader::Decoder {
    explicit Decoder(std::unique_ptr<Input> from)
        : advice(conversion_advice(*from)), input(readable(std::move(from))),
          wav(is_wav(*input) ? std::make_unique<MendedWav>(*input) : nullptr),
          bytes(wav ? *wav : *input, wav ? wav->claimed_size() : input->size().value_or(endless_stream_bytes)) {}

    std::string advice;
    std::unique_ptr<Input> input;
    std::unique_ptr<MendedWav> wav;
    VirtualFile bytes;
    SF_INFO info{};
    SoundFile file;
};

Reader::Reader(std::unique_ptr<Input> input) : decoder_(std::make_unique<Decoder>(std::move(input))) {
    Decoder& decoder = *decoder_;
    std::string refusal;
    decoder.file = decoder.bytes.open(decoder.info, refusal);
    if (!decoder.file) {
        refusal.erase(refusal.find_last_not_of(". ") + 1);
        decoder.input->refuse(
            fmt::format("libsndfile cannot read this audio ({}); if a player can, {}", refusal, decoder.advice));
    }
    check_limits(*decoder.input, decoder.info);
    if (const auto complaint = decoder.wav ? decoder.wav->complaint() : std::nullopt) {
        messages_.push_back(*complaint);
    }
}

Reader::~Reader() = default;

int Reader::rate() const {
    return decoder_->info.samplerate;
}

int Reader::channels() const {
    return decoder_->info.channels;
}

std::optional<std::int64_t> Reader::frames() const {
    const bool known = decoder_->input->size() && decoder_->info.frames != SF_COUNT_MAX;
    return known ? std::optional(decoder_->info.frames) : std::nullopt;
}

std::size_t Reader::read(std::span<float> interleaved) {
    Decoder& decoder = *decoder_;
    const std::size_t room = interleaved.size() / channels();
    if (ended_ || room == 0) {
        return 0;
    }
    const std::size_t wanted = decoder.input->size() ? room : std::min(room, frames_at_hand());
    const sf_count_t count = sf_readf_float(decoder.file.get(), interleaved.data(), static_cast<sf_count_t>(wanted));
    decoder.bytes.rethrow_failure();
    if (count <= 0) {
        ended_ = true;
        note_early_end();
        return 0;
    }
    if (holds_floats(decoder.info.format)) {
        make_finite(interleaved.first(count * channels()));
    }
    frames_read_ += count;
    return count;
}

std::size_t Reader::frames_at_hand() {
    Decoder& decoder = *decoder_;
    if (decoder.wav && decoder.wav->frame_bytes() != 0) {
        return std::max<std::size_t>(decoder.wav->peek(decoder.bytes.position()).size() / decoder.wav->frame_bytes(),
                                     1);
    }
    // Past the end of a stream, the ADPCM decoders repeat their last block for as long as the header claims.
    return decoder.wav && decoder.bytes.exhausted() ? 0 : rate() / compressed_blocks_per_second;
}

void Reader::note_early_end() {
    const std::int64_t expected = decoder_->wav ? 0 : decoder_->info.frames;
    const std::int64_t slack = rate() / 4; // The length of a lossy file is an estimate.
    if (expected != SF_COUNT_MAX && frames_read_ + slack < expected) {
        messages_.push_back(
            {Severity::warning,
             fmt::format("the audio is cut short or corrupt: only {:.1f} s of {:.1f} s could be read",
                         static_cast<double>(frames_read_) / rate(), static_cast<double>(expected) / rate())});
    }
}

std::string Reader::format() const {
    SF_FORMAT_INFO container{.format = decoder_->info.format & SF_FORMAT_TYPEMASK};
    if (decoder_->wav) {
        return "wav";
    }
    if (container.format == SF_FORMAT_OGG || container.format == SF_FORMAT_MPEG) {
        return container.format == SF_FORMAT_OGG ? "ogg" : "mp3"; // libsndfile says "oga" and "m1a".
    }
    return sf_command(nullptr, SFC_GET_FORMAT_INFO, &container, sizeof container) == 0 ? container.extension : "audio";
}

bool is_audio(Input& input) {
    if (has_audio_signature(input)) {
        return true;
    }
    // libsndfile would hand anything that begins with FF to its MP3 decoder, which prints its complaints.
    if (!input.size() || input.read(0, 1) == Bytes{0xFF}) {
        return false;
    }
    VirtualFile bytes(input, *input.size());
    SF_INFO info{};
    std::string refusal;
    return bytes.open(info, refusal) != nullptr;
}

} // namespace vz::audio
