#include "audio/mpeg.hpp"

#include "support/bytes.hpp"

#include <array>

namespace vz::audio {
namespace {

constexpr std::size_t frame_header_bytes = 4;

bool is_layer3(ByteView header) {
    return (header[1] & 0x06) == 0x02;
}

bool is_mpeg1(ByteView header) {
    return (header[1] & 0x18) == 0x18;
}

/// The tag follows the side information.
std::size_t tag_offset(ByteView header) {
    const bool mono = header[3] >> 6 == 3;
    return frame_header_bytes + (is_mpeg1(header) ? (mono ? 17 : 32) : (mono ? 9 : 17));
}

std::int64_t after_id3_tag(Input& input) {
    constexpr std::size_t id3_header_bytes = 10;
    const Bytes id3 = input.read(0, id3_header_bytes);
    if (id3.size() < id3_header_bytes || !starts_with(id3, view_as_bytes("ID3"))) {
        return 0;
    }
    return std::int64_t{id3_header_bytes} +
           std::accumulate(id3.begin() + 6, id3.end(), 0,
                           [](int size, std::uint8_t byte) { return size << 7 | (byte & 0x7F); });
}

std::uint32_t count_frames(Input& input, std::int64_t offset) {
    std::uint32_t frames = 0;
    std::array<std::uint8_t, frame_header_bytes> header{};
    while (input.read(offset, header) == header.size()) {
        const std::size_t size = mpeg_frame_bytes(header);
        frames += size != 0 ? 1 : 0;
        offset += std::max<std::int64_t>(static_cast<std::int64_t>(size), 1);
    }
    return frames;
}

/// A silent frame like the one with this header, holding the tag.
Bytes xing_frame(Bytes frame, std::uint32_t frames) {
    frame[1] |= 0x01;                    // No CRC.
    frame[2] = (frame[2] & 0x0C) | 0x90; // A bit rate that leaves room, and no padding.
    const std::size_t size = mpeg_frame_bytes(frame);
    frame.resize(tag_offset(frame));
    append(frame, view_as_bytes({"Xing\0\0\0\1", 8})); // The flag for a count of frames.
    for (int shift = 24; shift >= 0; shift -= 8) {
        frame.push_back(static_cast<std::uint8_t>(frames >> shift));
    }
    frame.resize(size);
    return frame;
}

class TaggedMp3 final : public Input {
public:
    TaggedMp3(std::unique_ptr<Input> original, std::int64_t first_frame)
        : Input(original->name()), original_(std::move(original)),
          tag_(xing_frame(original_->read(first_frame, frame_header_bytes), count_frames(*original_, first_frame))),
          shift_(first_frame - std::ssize(tag_)) {}

    ByteView peek(std::int64_t offset) override {
        return offset < std::ssize(tag_) ? bytes_from(tag_, offset) : original_->peek(offset + shift_);
    }
    std::optional<std::int64_t> size() const override { return original_->size().value_or(0) - shift_; }

private:
    std::unique_ptr<Input> original_;
    Bytes tag_;
    std::int64_t shift_;
};

} // namespace

std::size_t mpeg_frame_bytes(ByteView header) {
    constexpr std::array layer2_kilobits{0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0};
    constexpr std::array layer3_kilobits{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0};
    constexpr std::array mpeg2_kilobits{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0};
    constexpr std::array mpeg1_rates{44100, 48000, 32000, 0};
    constexpr std::array rate_divisors{4, 0, 2, 1};
    if (header.size() < frame_header_bytes || header[0] != 0xFF ||
        ((header[1] & 0xE6) != 0xE2 && (header[1] & 0xE6) != 0xE4)) {
        return 0;
    }
    const int divisor = rate_divisors[header[1] >> 3 & 3];
    const int rate = mpeg1_rates[header[2] >> 2 & 3];
    const auto& mpeg1_kilobits = is_layer3(header) ? layer3_kilobits : layer2_kilobits;
    const int kilobits = (is_mpeg1(header) ? mpeg1_kilobits : mpeg2_kilobits)[header[2] >> 4];
    if (divisor == 0 || rate == 0 || kilobits == 0) {
        return 0;
    }
    const int samples = is_layer3(header) && !is_mpeg1(header) ? 576 : 1152;
    return samples / 8 * kilobits * 1000 / (rate / divisor) + (header[2] >> 1 & 1);
}

std::unique_ptr<Input> with_mp3_length(std::unique_ptr<Input> input) {
    const std::int64_t first_frame = after_id3_tag(*input);
    const Bytes header = input->read(first_frame, frame_header_bytes);
    if (mpeg_frame_bytes(header) == 0 || !is_layer3(header)) {
        return input;
    }
    const Bytes tag = input->read(first_frame + static_cast<std::int64_t>(tag_offset(header)), 4);
    if (view_as_text(tag) == "Xing" || view_as_text(tag) == "Info") {
        return input;
    }
    return std::make_unique<TaggedMp3>(std::move(input), first_frame);
}

} // namespace vz::audio
