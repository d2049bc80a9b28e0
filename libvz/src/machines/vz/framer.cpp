#include "machines/vz/framer.hpp"

#include "machines/vz/headers.hpp"
#include "machines/vz/layout.hpp"
#include "machines/vz/placing.hpp"
#include "signal/checksum.hpp"
#include "support/bytes.hpp"

#include <cmath>

namespace vz::machines::vz {
namespace {

using signal::SoftBytes;
using signal::Symbol;

constexpr double silence_seconds = 1.5;
constexpr std::size_t most_bits = 8 * (address_space_bytes + 4 * leader_bytes);
constexpr std::size_t address_bits = 8 * address_bytes;
/// So many bits past a file's end are no longer its trailer.
constexpr std::size_t surplus_bits = 8 * 3 * trailer_bytes;

bool is_firm(const Symbol& bit) {
    return bit.confidence >= signal::firm_confidence;
}

/// Some converters pause between bytes. Any other gap has lost bits.
bool is_unbroken(Bits body) {
    for (std::size_t index = 1; index < body.size(); ++index) {
        const double gap = body[index].seconds - body[index - 1].end_seconds();
        if (gap > 0.6 * body[index].duration && (index % 8 != 0 || gap > 4 * body[index].duration)) {
            return false;
        }
    }
    return true;
}

bool has_hole(Bits bits) {
    constexpr double longest_pause_bits = 36;
    return std::adjacent_find(bits.begin(), bits.end(), [](const Symbol& before, const Symbol& after) {
               return after.seconds - before.end_seconds() > longest_pause_bits * before.duration;
           }) != bits.end();
}

/// The bits that a body takes by its own account, or nothing if they do not tell yet.
std::optional<std::size_t> stated_bits(Bits body, bool is_record) {
    if (!is_record) {
        return body.size() < address_bits ? std::nullopt
                                          : std::optional(8 * body_size(word_in(body, 0), word_in(body, 16)));
    }
    for (std::size_t end = 8; end <= body.size(); end += 8) {
        if (byte_in(body, end - 8) == record_end) {
            return end;
        }
    }
    return std::nullopt;
}

/// The body, if it needs no more than its checksum.
std::optional<SoftBytes> sound_body(Bits body, bool is_record) {
    if (!is_unbroken(body)) {
        return std::nullopt;
    }
    SoftBytes bytes = bytes_from(body);
    SoftBytes settled;
    if (is_record) {
        return std::all_of(body.begin(), body.end(), is_firm) ? std::optional(std::move(bytes)) : std::nullopt;
    }
    // Other copies may yet be added to this one, so it keeps its doubts.
    const bool has_doubts = signal::doubt_of(bytes) > 0;
    return settle_body(has_doubts ? settled = bytes : bytes, signal::usual_mishap) ? std::optional(std::move(bytes))
                                                                                   : std::nullopt;
}

/// Where, among its first bits, a program begins whose length and checksum agree with the rest.
std::optional<std::size_t> find_sound_body(Bits bits) {
    constexpr std::size_t longest_lead_in = 8 * (sync_bytes + max_name_bytes + 16);
    for (std::size_t start = 0; start < std::min(longest_lead_in, bits.size()); ++start) {
        const Bits body = bits.subspan(start);
        const std::optional<std::size_t> size = stated_bits(body, false);
        if (size && *size > 2 * address_bits && *size <= body.size() && body.size() - *size < surplus_bits &&
            sound_body(body.first(*size), false)) {
            return start;
        }
    }
    return std::nullopt;
}

/// Whether bits with no header are a program's all the same, and not a leader, a trailer or a trick of some noise.
bool holds_data(Bits bits) {
    constexpr std::size_t least_run_bits = 192;
    constexpr std::size_t least_changes = 48;
    std::size_t run = 0;
    std::size_t changes = 0;
    for (std::size_t index = 8; index < bits.size(); ++index) {
        if (bits[index].confidence < signal::firm_confidence / 3 || gap_before(bits, index) > 0.2) {
            run = changes = 0;
        }
        changes += bits[index].value != bits[index - 8].value ? 1 : 0;
        if (++run >= least_run_bits && changes >= least_changes) {
            return true;
        }
    }
    return false;
}

Copy copy_of(Hearing hearing, double start_seconds, double end_seconds) {
    constexpr double lost_header_doubt = 64;
    Copy copy{
        .claim = hearing.located ? Claim::certain : Claim::bytes, .time = {start_seconds, end_seconds}, .baud = baud};
    signal::SoftView body = hearing.body;
    if (hearing.located && body.size() >= address_bytes &&
        (hearing.header.empty() || hearing.header[0].value != data_type)) {
        const std::size_t due = body_size(body);
        body = body.first(std::min(body.size(), due));
        copy.doubt = 4 * static_cast<double>(due - body.size());
    }
    copy.doubt +=
        signal::doubt_of(body) + (hearing.header.empty() ? lost_header_doubt : signal::doubt_of(hearing.header));
    copy.heard = std::move(hearing);
    return copy;
}

std::optional<Copy> headless_copy(Bits all_bits) {
    const Bits bits = all_bits.subspan(leader_end(all_bits));
    Hearing hearing;
    if (const std::optional<std::size_t> start = find_sound_body(bits)) {
        hearing.body = bytes_from(bits.subspan(*start));
    } else if (holds_data(bits)) {
        hearing.located = false;
        hearing.runs = place_loose(bits, false);
        hearing.body = bytes_from(hearing.runs);
    } else {
        return std::nullopt;
    }
    return copy_of(std::move(hearing), all_bits.front().seconds, bits.back().end_seconds());
}

/// `bits` runs from the type byte to the end of all that may belong to the file.
Hearing damaged_hearing(Bits bits) {
    const bool is_record = byte_in(bits, 0) == data_type;
    const std::size_t name = name_end(bits).value_or(bits.size());
    Hearing hearing{.header = bytes_from(bits.first(name))};
    const std::vector<std::size_t> starts = body_starts(bits, name);
    if (const std::optional<std::size_t> start = is_record ? std::nullopt : find_sound_body(bits)) {
        if (std::find(starts.begin(), starts.end(), *start) == starts.end()) {
            // The name did not end where it seemed to, so nothing in it is sure.
            hearing.header = bytes_from(bits.first(std::clamp<std::size_t>(*start, 8, name)));
            hearing.header.emplace_back();
        }
        hearing.body = bytes_from(bits.subspan(*start));
        return hearing;
    }
    if (starts.empty()) {
        return hearing;
    }
    // A wrong start gives a length that has nothing to do with what was heard.
    const auto fits = [&](std::size_t start) {
        const auto stated = static_cast<double>(stated_bits(bits.subspan(start), is_record).value_or(0));
        const double heard = (bits.back().end_seconds() - bits[start].seconds) / bits[start].duration;
        return std::abs(stated - heard) < 0.1 * heard + (is_record ? 8 : surplus_bits);
    };
    const auto fitting = std::find_if(starts.begin(), starts.end(), fits);
    const std::size_t start = fitting == starts.end() ? starts.front() : *fitting;
    hearing.located = is_record || fitting != starts.end() || !has_hole(bits.first(start + 1));
    const Bits body = bits.subspan(start);
    hearing.runs = is_record || !hearing.located ? place_loose(body, hearing.located) : place_program(body);
    hearing.body = bytes_from(hearing.runs);
    return hearing;
}

class PlainFramer final : public Framer {
public:
    void hear(const signal::LineCode& /*code*/, std::span<const Symbol> symbols) override {
        const std::size_t before = bits_.size();
        bits_.insert(bits_.end(), symbols.begin(), symbols.end());
        for (const std::size_t type : find_headers(bits_, before)) {
            if (headers_.empty() || type >= headers_.back() + 16) {
                headers_.push_back(type);
            }
        }
    }

    std::vector<Copy> take(double seconds) override {
        std::vector<Copy> copies;
        while (!bits_.empty() &&
               (take_headless(seconds, copies) || take_sound(copies) || take_damaged(seconds, copies))) {
        }
        return copies;
    }

    std::optional<double> busy_since() const override {
        return bits_.empty() ? std::nullopt : std::optional(bits_.front().seconds);
    }

private:
    bool has_ended(double seconds) const {
        return seconds - bits_.back().end_seconds() > silence_seconds || bits_.size() > most_bits;
    }

    void drop(std::size_t count) {
        bits_.erase(bits_.begin(), bits_.begin() + static_cast<std::ptrdiff_t>(count));
        std::erase_if(headers_, [&](std::size_t type) { return type < count; });
        for (std::size_t& type : headers_) {
            type -= count;
        }
        tried_.clear();
        at_leader_ = false;
    }

    /// All before the first leader.
    bool take_headless(double seconds, std::vector<Copy>& copies) {
        if (at_leader_ || (headers_.empty() && !has_ended(seconds))) {
            return false;
        }
        const std::size_t end = headers_.empty() ? bits_.size() : leader_start(bits_, headers_.front());
        if (std::optional<Copy> copy = headless_copy(Bits(bits_).first(end))) {
            copies.push_back(std::move(*copy));
        }
        drop(end);
        at_leader_ = !headers_.empty();
        return true;
    }

    /// A file that is whole is reported at its last bit.
    bool take_sound(std::vector<Copy>& copies) {
        if (!at_leader_) {
            return false;
        }
        const Bits file = Bits(bits_).subspan(headers_.front());
        const bool is_record = byte_in(file, 0) == data_type;
        const std::optional<std::size_t> name = name_end(file);
        for (const std::size_t start : name ? body_starts(file, *name) : std::vector<std::size_t>()) {
            const std::optional<std::size_t> size = stated_bits(file.subspan(start), is_record);
            if (size && start + *size <= file.size() &&
                std::find(tried_.begin(), tried_.end(), start) == tried_.end()) {
                tried_.push_back(start);
                if (std::optional<SoftBytes> body = sound_body(file.subspan(start, *size), is_record)) {
                    copies.push_back(copy_of({.header = bytes_from(file.first(*name)), .body = std::move(*body)},
                                             bits_.front().seconds, file[start + *size - 1].end_seconds()));
                    drop(headers_.front() + start + *size);
                    return true;
                }
            }
            if (is_record) {
                break; // with no checksum, only the likeliest start will do
            }
        }
        return false;
    }

    /// When a program's last bit is due, if its addresses were heard well.
    std::optional<double> due_seconds() const {
        const Bits file = Bits(bits_).subspan(headers_.front());
        const std::optional<std::size_t> name = name_end(file);
        const Bits body = name ? file.subspan(body_starts(file, *name).front()) : Bits();
        if (byte_in(file, 0) == data_type || body.size() < address_bits || !is_unbroken(body.first(address_bits)) ||
            !std::all_of(body.begin(), body.begin() + address_bits, is_firm)) {
            return std::nullopt;
        }
        const double bit_seconds = (body[address_bits - 1].end_seconds() - body[0].seconds) / address_bits;
        return body[0].seconds + bit_seconds * static_cast<double>(stated_bits(body, false).value_or(0));
    }

    /// Any other ends at the next leader, or in silence once its time is up.
    bool take_damaged(double seconds, std::vector<Copy>& copies) {
        if (!at_leader_ || (headers_.size() == 1 && !has_ended(seconds))) {
            return false;
        }
        const std::size_t type = headers_.front();
        const double due = due_seconds().value_or(0);

        std::size_t end = bits_.size();
        if (headers_.size() > 1) {
            // A payload may hold what looks like a leader and a header, but then with no hole before it.
            if (!has_ended(seconds) && !has_hole(Bits(bits_).first(headers_[1]).subspan(type))) {
                return false;
            }
            end = std::max(leader_start(bits_, headers_[1]), type + 8);
        } else if (seconds < due && bits_.size() <= most_bits) {
            return false;
        }
        // What follows a silence after the file's time is up is something else.
        for (std::size_t index = type + 8; index < end; ++index) {
            if (bits_[index].seconds > due && bits_[index].seconds - bits_[index - 1].seconds > silence_seconds) {
                end = index;
            }
        }
        copies.push_back(copy_of(damaged_hearing(Bits(bits_).first(end).subspan(type)), bits_.front().seconds,
                                 bits_[end - 1].end_seconds()));
        drop(end);
        return true;
    }

    std::vector<Symbol> bits_;
    std::vector<std::size_t> headers_; ///< The type byte of each.
    bool at_leader_ = false;           ///< The bits begin with the first header's leader.
    std::vector<std::size_t> tried_;   ///< The starts at which its body is known not to be sound.
};

} // namespace

std::unique_ptr<Framer> make_framer() {
    return std::make_unique<PlainFramer>();
}

} // namespace vz::machines::vz
