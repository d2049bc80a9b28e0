#include "audio/writer.hpp"

#include "audio/riff.hpp"
#include "audio/sound_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ostream>

namespace vz::audio {
namespace {

void check(const std::ostream& out) {
    if (!out) {
        throw Error(Error::Kind::io, "cannot write the audio");
    }
}

void put(std::ostream& out, ByteView bytes) {
    check(out.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)));
}

class WavWriter final : public Writer {
public:
    WavWriter(std::ostream& out, const Encoding& encoding, std::int64_t frames)
        : out_(out), sample_bytes_(encoding.bits / 8), padded_(frames * sample_bytes_ % 2 != 0) {
        if (frames * sample_bytes_ >= max_wav_data_bytes) {
            throw Error(Error::Kind::usage, "the tape would pass the 4 GiB limit of WAV; use FLAC or a lower rate");
        }
        put(out_, plain_wav_header(encoding.rate, encoding.bits, frames + (padded_ ? 1 : 0)));
    }

    void write(std::span<const float> samples) override {
        const double full_scale = std::ldexp(1.0, 8 * sample_bytes_ - 1) - 1;
        const long zero = sample_bytes_ == 1 ? 0x80 : 0; // 8-bit WAV is unsigned.
        bytes_.resize(samples.size() * sample_bytes_);
        auto next = bytes_.begin();
        for (const float sample : samples) {
            const long value = std::lrint(std::clamp(sample, -1.0F, 1.0F) * full_scale) + zero;
            for (int byte = 0; byte < sample_bytes_; ++byte) {
                *next++ = static_cast<std::uint8_t>(value >> (8 * byte));
            }
        }
        put(out_, bytes_);
    }

    void finish() override {
        if (padded_) {
            write(std::array{0.0F});
        }
        check(out_.flush());
    }

private:
    std::ostream& out_;
    int sample_bytes_;
    bool padded_; ///< A chunk's size must be even, and simple readers take a pad byte for a sample.
    Bytes bytes_;
};

/// These formats go back to complete their headers, so they are made in a temporary file.
class SpooledWriter final : public Writer {
public:
    SpooledWriter(std::ostream& out, const Encoding& encoding, int format) : out_(out) {
        SF_INFO info{.samplerate = encoding.rate, .channels = 1, .format = format};
        file_.reset(sf_open_fd(spool_->number(), SFM_WRITE, &info, SF_FALSE));
        if (!file_) {
            throw Error(Error::Kind::usage, fmt::format("cannot write {} at {} Hz: {}", encoding.format, encoding.rate,
                                                        sf_strerror(nullptr)));
        }
        if (is_lossy(encoding)) {
            double best_quality = 0;
            sf_command(file_.get(), SFC_SET_COMPRESSION_LEVEL, &best_quality, sizeof best_quality);
        }
    }

    void write(std::span<const float> samples) override {
        if (sf_write_float(file_.get(), samples.data(), std::ssize(samples)) != std::ssize(samples)) {
            fail(sf_strerror(file_.get()));
        }
    }

    void finish() override {
        if (const int error = sf_close(file_.release()); error != 0) {
            fail(sf_error_number(error));
        }
        const auto input = open_input(spool_, "temporary file");
        for (std::int64_t offset = 0; !input->peek(offset).empty(); offset += std::ssize(input->peek(offset))) {
            put(out_, input->peek(offset));
        }
        check(out_.flush());
    }

private:
    [[noreturn]] static void fail(const char* cause) {
        throw Error(Error::Kind::io, fmt::format("cannot write the audio to a temporary file: {}", cause));
    }

    std::ostream& out_;
    std::shared_ptr<Descriptor> spool_ = temporary_file();
    SoundFile file_;
};

int sndfile_format(const Encoding& encoding) {
    const int pcm =
        std::array{SF_FORMAT_PCM_S8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_PCM_32}.at(encoding.bits / 8 - 1);
    if (encoding.format == "flac") {
        if (pcm == SF_FORMAT_PCM_32) {
            throw Error(Error::Kind::usage, "FLAC samples have 8, 16 or 24 bits, not 32");
        }
        return SF_FORMAT_FLAC | pcm;
    }
    if (encoding.format == "aiff") {
        return SF_FORMAT_AIFF | pcm;
    }
    if (encoding.format == "ogg") {
        return SF_FORMAT_OGG | SF_FORMAT_VORBIS;
    }
    if (encoding.format == "mp3") {
        // libsndfile checks this too, but only after it has made an encoder that it then forgets to free.
        constexpr std::array rates{8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000};
        if (std::find(rates.begin(), rates.end(), encoding.rate) == rates.end()) {
            throw Error(Error::Kind::usage, fmt::format("MP3 has no rate of {} Hz; try 44100 or 48000", encoding.rate));
        }
        return SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III;
    }
    throw Error(Error::Kind::usage, fmt::format("unknown audio format '{}'; the formats are {}", encoding.format,
                                                fmt::join(written_formats, ", ")));
}

} // namespace

std::unique_ptr<Writer> open_writer(std::ostream& out, const Encoding& encoding, std::int64_t frames) {
    if (encoding.bits < 8 || encoding.bits > 32 || encoding.bits % 8 != 0) {
        throw Error(Error::Kind::usage, fmt::format("a sample has 8, 16, 24 or 32 bits, not {}", encoding.bits));
    }
    if (encoding.format == "wav") {
        return std::make_unique<WavWriter>(out, encoding, frames);
    }
    return std::make_unique<SpooledWriter>(out, encoding, sndfile_format(encoding));
}

bool is_lossy(const Encoding& encoding) {
    return encoding.format == "ogg" || encoding.format == "mp3";
}

} // namespace vz::audio
