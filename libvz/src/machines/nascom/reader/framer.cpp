#include "machines/nascom/reader/framer.hpp"

#include "machines/nascom/format/speeds.hpp"
#include "machines/nascom/reader/assembly.hpp"
#include "machines/nascom/reader/grouping.hpp"
#include "recovery/serial_bytes.hpp"
#include "support/bytes.hpp"
#include "support/median.hpp"

#include <algorithm>
#include <cmath>

namespace vz::machines::nascom {
namespace {

/// The pause after a name lasts 2.8 s on a 2 MHz machine.
constexpr double longest_pause_seconds = 4;
/// So much idle tone before a first byte shows that the recording did not begin in the middle of something.
constexpr double rest_seconds = 0.3;
/// A gap of several bytes that is mostly idle tone is a pause, even if some of the tone was not read.
constexpr double pause_share = 0.8;
constexpr double shortest_noisy_pause_bytes = 3;

/// How much the speed during a dropout may differ from that before it.
constexpr double speed_uncertainty = 0.03;
constexpr double in_step_bytes = 0.07;

/// Above this, a tape is not running fast but was written at twice the rate.
constexpr double doubled_speed = 1.6;

/// What it takes to believe in bytes that have no header.
constexpr signal::Confidence clear_confidence = 6;
constexpr double clear_share = 0.75;
constexpr std::size_t long_stream_bytes = 512;

/// A slower signal read at this speed has every bit at least twice over.
bool has_lone_bit(const SoftByte& byte) {
    const unsigned frame = 0x200U | static_cast<unsigned>(byte.value) << 1;
    const unsigned changes = (frame ^ frame >> 1) & 0x1FF;
    return (changes & changes >> 1) != 0;
}

bool is_believable(SoftView bytes, bool after_tone) {
    const auto is_clear = [](const SoftByte& byte) { return byte.weakest() >= clear_confidence; };
    const auto present = static_cast<double>(bytes.size() - std::ranges::count_if(bytes, &SoftByte::missing));
    const std::size_t content = count_content(bytes);
    // Another machine's signal can frame as bytes for a few seconds, but neither cleanly nor from a tone on. A worn
    // tone can do so for a moment.
    const bool may_be_chance =
        bytes.size() < (after_tone ? 2 * shortest_stream : long_stream_bytes) && !all_firm(bytes);
    return !may_be_chance && content >= shortest_stream && 2 * present > static_cast<double>(bytes.size()) &&
           static_cast<double>(std::ranges::count_if(bytes, is_clear)) >= clear_share * present &&
           4 * static_cast<std::size_t>(std::ranges::count_if(bytes, has_lone_bit)) >= content &&
           !recovery::is_chord(bytes);
}

/// The bytes of a save that are in the order of the tape.
SoftView sample_of(const RawCopy& save) {
    const auto size_read = [](const auto& entry) { return without_missing_end(entry.second.bytes).size(); };
    return has_blocks(save.layout) ? std::ranges::max_element(save.blocks, {}, size_read)->second.bytes : save.bytes;
}

struct Pace {
    double bit_seconds = 0;
    double bits_per_byte = 0;
};

Pace pace_of(SoftView bytes) {
    std::vector<Pace> paces;
    for (std::size_t index = 1; index < bytes.size(); ++index) {
        if (bytes[index].duration > 0 && bytes[index - 1].duration > 0) {
            const double bit_seconds = bytes[index].duration / signal::uart_data_bits;
            paces.push_back({bit_seconds, (bytes[index].seconds - bytes[index - 1].seconds) / bit_seconds});
        }
    }
    return paces.empty() ? Pace{} : median_of(paces, &Pace::bits_per_byte);
}

double doubt_in(const RawCopy& save) {
    constexpr double doubt_of_missing_block = 4.0 * block_bytes;
    double doubt = recovery::doubt_of(save.bytes);
    for (int number = 0; has_blocks(save.layout) && number <= save.first_number(); ++number) {
        const auto block = save.blocks.find(number);
        if (block == save.blocks.end()) {
            doubt += doubt_of_missing_block;
        } else {
            const std::size_t length = number != 0 ? block_bytes : save.last_length.value_or(0);
            const SoftView bytes = block->second.bytes;
            doubt += recovery::doubt_of(bytes) + 4.0 * static_cast<double>(length - std::min(length, bytes.size()));
        }
    }
    return doubt + (has_blocks(save.layout) && !save.lead_in.is_start ? doubt_of_missing_block : 0);
}

/// Other machines' data, or a worn signal that is read at the wrong speed, can spell a mark or one header by chance.
bool is_proven(const RawCopy& save) {
    if (has_blocks(save.layout) &&
        (save.blocks.size() > 1 || !save.lead_in.name.empty() || (save.lead_in.is_start && save.address_is_sure))) {
        return true;
    }
    // Zeros add up whatever they are.
    const Reading reading = save.layout == Layout::stream ? Reading{} : assemble(std::array{&save});
    return (reading.status == Status::ok || reading.status == Status::repaired) && sum_of(reading.file.data) != 0;
}

/// One speed's way from symbols to saves.
class Lane {
public:
    explicit Lane(const Speed& speed) : speed_(&speed), uart_(speed.format) {}

    void push(const signal::LineCode& code, std::span<const signal::Symbol> symbols) {
        if (&code == speed_->code) {
            uart_.push(symbols);
        }
    }

    void take(double seconds, std::vector<Copy>& copies) {
        for (const recovery::SerialByte& byte : uart_.take(seconds)) {
            finish_if_over(byte.byte.seconds);
            push(byte);
        }
        finish_if_over(std::min(seconds, uart_.pending_since().value_or(seconds)));
        for (RawCopy& save : grouper_.take()) {
            if (save.layout != Layout::stream || is_believable(save.bytes, tones_.contains(save.time.start_seconds))) {
                copies.push_back(copy_of(std::move(save)));
            }
        }
        tones_.erase(tones_.begin(), tones_.lower_bound(grouper_.busy_since().value_or(seconds)));
    }

    std::optional<double> busy_since() const {
        const std::optional<double> since = grouper_.busy_since();
        return since ? with_tone(*since) : uart_.pending_since();
    }

private:
    double byte_seconds() const { return static_cast<double>(signal::uart_frame_bits + 1) / speed_->baud; }

    /// When the idle tone before a byte began.
    double with_tone(double byte_seconds) const {
        const auto tone = tones_.find(byte_seconds);
        return byte_seconds - (tone != tones_.end() ? tone->second : 0);
    }

    void finish_if_over(double seconds) {
        if (last_seconds_ && seconds - *last_seconds_ > longest_pause_seconds &&
            seconds - *last_seconds_ >
                longest_pause_seconds + byte_seconds() * static_cast<double>(grouper_.bytes_awaited())) {
            grouper_.finish();
            last_seconds_.reset();
        }
    }

    /// Bytes that went unread keep their places, by the time that they took.
    void push(const recovery::SerialByte& next) {
        const bool all_tone = next.unread_seconds < 0.5 / speed_->baud;
        const bool mostly_tone = next.idle_seconds > pause_share * (next.idle_seconds + next.unread_seconds);
        SoftBytes bytes{next.byte};
        if (!last_seconds_) {
            if (next.idle_seconds >= rest_seconds) {
                grouper_.note_rest();
            }
        } else if (!all_tone && !(mostly_tone && next.skipped > shortest_noisy_pause_bytes)) {
            const double count = std::round(next.skipped);
            const double off = std::abs(next.skipped - count);
            const long slack = off < in_step_bytes + speed_uncertainty * count
                                   ? 1 + std::lround(off + speed_uncertainty * count)
                                   : recovery::unmeasured_slack + std::lround(16 * off);
            bytes = {{.seconds = *last_seconds_}};
            append_after_break(bytes, static_cast<std::size_t>(count), slack, next.byte);
            bytes.erase(bytes.begin());
        } else if (next.skipped > 0.5) {
            bytes.front().slack = 1; // The pause may be an FF that lost its start bit.
        }
        if (next.idle_seconds >= rest_seconds) {
            tones_[next.byte.seconds] = next.idle_seconds;
        }
        for (const SoftByte& byte : bytes) {
            grouper_.push(byte);
        }
        last_seconds_ = next.byte.seconds;
    }

    Copy copy_of(RawCopy save) const {
        const Pace pace = pace_of(sample_of(save));
        Copy copy{.time = save.time, .baud = speed_->baud, .doubt = doubt_in(save)};
        copy.time.start_seconds = with_tone(save.time.start_seconds);
        save.lead_in.is_start |= save.layout == Layout::stream && tones_.contains(save.time.start_seconds);
        if (!is_proven(save)) {
            // Most other machines that share the signal send two stop bits.
            copy.claim = pace.bits_per_byte < signal::uart_frame_bits + 0.5 ? Claim::likely : Claim::bytes;
        }
        // An interface whose clock is doubled has doubled tones too.
        if (pace.bit_seconds > 0 && pace.bit_seconds * speed_->baud * doubled_speed < 1) {
            copy.baud *= 2;
            copy.code_speed = 2;
        }
        copy.raw = std::move(save);
        return copy;
    }

    const Speed* speed_;
    recovery::SerialReader uart_;
    Grouper grouper_;
    std::map<double, double> tones_;     ///< How long the idle tone lasted before the bytes at these times.
    std::optional<double> last_seconds_; ///< Of the latest byte, unless the grouper has finished since.
};

class NascomFramer : public Framer {
public:
    void push(const signal::LineCode& code, std::span<const signal::Symbol> symbols) override {
        for (Lane& lane : lanes_) {
            lane.push(code, symbols);
        }
    }

    std::vector<Copy> take(double seconds) override {
        std::vector<Copy> copies;
        for (Lane& lane : lanes_) {
            lane.take(seconds, copies);
        }
        std::ranges::sort(copies, {}, [](const Copy& copy) { return copy.time.start_seconds; });
        return copies;
    }

    std::optional<double> busy_since() const override {
        std::optional<double> earliest;
        for (const Lane& lane : lanes_) {
            if (const std::optional<double> since = lane.busy_since()) {
                earliest = std::min(*since, earliest.value_or(*since));
            }
        }
        return earliest;
    }

private:
    std::vector<Lane> lanes_{speeds().begin(), speeds().end()};
};

} // namespace

std::unique_ptr<Framer> make_framer() {
    return std::make_unique<NascomFramer>();
}

} // namespace vz::machines::nascom
