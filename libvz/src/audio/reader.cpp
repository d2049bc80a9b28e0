#include "audio/reader.hpp"

#include "audio/container.hpp"
#include "audio/sound_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace vz::audio {
namespace {

void make_finite(std::span<float> samples) {
    // Some programs scale floats like 16-bit integers. More than that could overflow a sum of squares.
    constexpr float largest = 65536;
    for (float& sample : samples) {
        sample = std::isfinite(sample) ? std::clamp(sample, -largest, largest) : 0.0F;
    }
}

/// Which limit the audio is past; empty if none.
std::string excess_of(const Samples& samples) {
    if (samples.rate() < min_rate || samples.rate() > max_rate) {
        return fmt::format("its sample rate is {} Hz, and the limits are {} and {} Hz", samples.rate(), min_rate,
                           max_rate);
    }
    return samples.channels() > max_channels
               ? fmt::format("it has {} channels, and the limit is {}", samples.channels(), max_channels)
               : "";
}

} // namespace

Reader::Reader(std::unique_ptr<Input> input) {
    const std::string advice = conversion_advice(*input);
    const std::string name = input->name();
    if (const std::string_view format = foreign_format(*input); !format.empty()) {
        input->refuse(fmt::format("this is {} audio, which libsndfile cannot read; {}", format, advice));
    }
    if (!input->size() && !is_wav(*input) && !is_flac(*input)) {
        input = open_input(spool(*input), name);
    }
    const auto open = is_mp3(*input) ? open_with_mpg123 : open_with_sndfile;
    decoder_ = open(std::move(input), advice);
    if (const std::string excess = excess_of(*decoder_); !excess.empty()) {
        throw Error(Error::Kind::input, name + ": " + excess);
    }
    if (const auto complaint = decoder_->complaint()) {
        messages_.push_back(*complaint);
    }
}

std::size_t Reader::read(std::span<float> interleaved) {
    if (ended_ || interleaved.size() < static_cast<std::size_t>(channels())) {
        return 0;
    }
    const std::size_t count = decoder_->read(interleaved);
    if (count == 0) {
        ended_ = true;
        note_early_end();
    } else if (decoder_->may_be_wild()) {
        make_finite(interleaved.first(count * channels()));
    }
    frames_read_ += static_cast<std::int64_t>(count);
    return count;
}

void Reader::note_early_end() {
    const std::int64_t expected = decoder_->promised_frames().value_or(0);
    const std::int64_t slack = rate() / 4; // The length of a lossy file is an estimate.
    if (frames_read_ + slack < expected) {
        messages_.push_back(
            {Severity::warning,
             fmt::format("the audio is cut short or corrupt: only {:.1f} s of {:.1f} s could be read",
                         static_cast<double>(frames_read_) / rate(), static_cast<double>(expected) / rate())});
    }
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
