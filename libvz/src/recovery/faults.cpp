#include "recovery/faults.hpp"

#include <algorithm>
#include <cmath>

namespace vz::recovery {
namespace {

/// A byte with a bit that is wrong more often than once in 3,000 is named.
constexpr Confidence doubtful_confidence = 8;
/// But not if all the bytes together are still this unlikely to hold a wrong bit.
constexpr double negligible_doubt = 3e-3;
/// Faults this close are one stretch to a reader.
constexpr std::size_t joining_bytes = 4;
constexpr std::size_t widest_margin_bytes = 16;
constexpr std::size_t bytes_shown_either_side = 2;

std::optional<FaultKind> kind_of(const SoftByte& byte, bool any_doubt) {
    if (any_doubt && (byte.weakest() < doubtful_confidence || byte.unplaced)) {
        return byte.missing() ? FaultKind::missing : FaultKind::doubtful;
    }
    return byte.repaired ? std::optional(FaultKind::repaired) : std::nullopt;
}

/// Interference that misleads the receiver often also misleads it clearly now and then. So the more wrong bits are
/// expected among those that were read, the more of the clear bytes beside an unclear one are doubtful too.
std::vector<std::optional<FaultKind>> fault_kinds(SoftView bytes) {
    const bool any_doubt = doubt_of(bytes) > negligible_doubt;
    std::vector<std::optional<FaultKind>> kinds(bytes.size());
    std::vector<std::size_t> unclear;
    double doubt = 0;
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        kinds[index] = kind_of(bytes[index], any_doubt);
        if (kinds[index] && kinds[index] != FaultKind::repaired) {
            unclear.push_back(index);
            const SoftByte as_read{.confidence = bytes[index].confidence};
            doubt += as_read.weakest() > 0 ? doubt_of({&as_read, 1}) : 0;
        }
    }
    const std::size_t margin = std::min(2 * static_cast<std::size_t>(doubt), widest_margin_bytes);
    for (const std::size_t index : unclear) {
        for (std::size_t near = index - std::min(index, margin); near <= index + margin && near < bytes.size();
             ++near) {
            kinds[near] = kinds[near].value_or(FaultKind::doubtful);
        }
    }
    return kinds;
}

std::vector<HeardBit> bits_around(SoftView bytes, std::size_t centre, BitOrder order) {
    std::vector<HeardBit> bits;
    const std::size_t first = centre - std::min(centre, bytes_shown_either_side);
    for (const SoftByte& byte : bytes.subspan(first, std::min(bytes.size() - first, 2 * bytes_shown_either_side + 1))) {
        // Across a break, the bits of a byte need not be evenly spread. Those that would overlap the last are left out.
        for (int place = 0; place < 8 && byte.duration > 0; ++place) {
            const int bit = order == BitOrder::lowest_first ? place : 7 - place;
            const double start = byte.seconds + byte.duration * place / 8;
            if (byte.confidence[bit] > 0 &&
                (bits.empty() || start + byte.duration / 16 > bits.back().time.end_seconds)) {
                bits.push_back({{start, start + byte.duration / 8},
                                (byte.value >> bit & 1) != 0,
                                signal::certainty_of(byte.confidence[bit])});
            }
        }
    }
    return bits;
}

/// From the bytes that have a time, or else from their neighbours.
std::optional<TimeSpan> time_around(SoftView bytes, std::size_t first, std::size_t end) {
    const auto timed = [](const SoftByte& byte) { return byte.seconds > 0; };
    const auto before = std::find_if(std::make_reverse_iterator(bytes.begin() + first + 1), bytes.rend(), timed);
    const auto after = std::find_if(bytes.begin() + end - 1, bytes.end(), timed);
    const auto last = std::find_if(std::make_reverse_iterator(bytes.begin() + end), bytes.rend(), timed);
    const auto next = std::find_if(bytes.begin() + first, bytes.end(), timed);
    if (before == bytes.rend() && next == bytes.end()) {
        return std::nullopt;
    }
    const SoftByte& from = before != bytes.rend() ? *before : *next;
    const SoftByte& to = after != bytes.end() ? *after : *last;
    return TimeSpan{from.seconds, std::max(from.seconds, to.seconds + to.duration)};
}

Fault fault_at(SoftView bytes, std::size_t first, std::size_t end, BitOrder order) {
    Fault fault{.offset = first, .length = end - first};
    if (first < end) {
        const auto weakest =
            std::min_element(bytes.begin() + first, bytes.begin() + end,
                             [](const SoftByte& a, const SoftByte& b) { return a.weakest() < b.weakest(); });
        fault.time = time_around(bytes, first, end);
        fault.bits = bits_around(bytes, weakest - bytes.begin(), order);
    }
    return fault;
}

const char* cause_of(FaultKind kind) {
    switch (kind) {
    case FaultKind::repaired:
        return "unclear as read, and settled";
    case FaultKind::doubtful:
        return "the signal is unclear";
    case FaultKind::missing:
        break;
    }
    return "nothing could be read";
}

} // namespace

std::vector<Fault> faults_in(SoftView bytes, std::size_t offset, BitOrder order) {
    const std::vector<std::optional<FaultKind>> kinds = fault_kinds(bytes);
    std::vector<Fault> faults;
    for (std::size_t first = 0; first < bytes.size(); ++first) {
        const std::optional<FaultKind> kind = kinds[first];
        if (!kind) {
            continue;
        }
        const std::size_t reach = kind == FaultKind::missing ? 1 : joining_bytes;
        std::size_t last = first;
        for (std::size_t next = first + 1; next < bytes.size() && next - last <= reach; ++next) {
            const std::optional<FaultKind> next_kind = kinds[next];
            if (next_kind == kind) {
                last = next;
            } else if (next_kind) {
                break;
            }
        }
        Fault& fault = faults.emplace_back(fault_at(bytes, first, last + 1, order));
        fault.kind = *kind;
        fault.offset += offset;
        const bool may_be_shifted =
            kind == FaultKind::doubtful && std::ranges::any_of(bytes.subspan(first, fault.length), &SoftByte::unplaced);
        fault.cause = may_be_shifted ? "bytes may have been lost or gained, so these may be shifted" : cause_of(*kind);
        first = last;
    }
    return faults;
}

std::vector<Fault> faults_under_sum(SoftView data, SoftView sum, Proof proof, std::size_t offset, BitOrder order) {
    std::vector<Fault> faults = faults_in(data, offset, order);
    for (Fault& fault : faults) {
        if (proof != Proof::sound && fault.kind == FaultKind::repaired &&
            !all_firm(data.subspan(fault.offset - offset, fault.length))) {
            fault.kind = FaultKind::doubtful;
            fault.cause = cause_of(fault.kind);
        }
    }
    if (proof == Proof::sound && std::ranges::any_of(sum, &SoftByte::repaired)) {
        faults.push_back(fault_outside(sum, order, FaultKind::repaired, "its sum was unclear, and is settled"));
    } else if (proof != Proof::sound && (!any_unsettled(faults) || (proof == Proof::mismatch &&
                                                                    std::ranges::none_of(data, &SoftByte::missing)))) {
        const bool unread = sum.empty() || std::ranges::any_of(sum, &SoftByte::missing);
        const char* cause = proof == Proof::mismatch ? "its sum is wrong" : "its sum allows more than one reading";
        faults.insert(faults.begin(), fault_over(data, offset, order, FaultKind::doubtful,
                                                 unread ? "its sum could not be read" : cause));
    }
    return faults;
}

Fault fault_over(SoftView bytes, std::size_t offset, BitOrder order, FaultKind kind, std::string cause) {
    Fault fault = fault_at(bytes, 0, bytes.size(), order);
    fault.kind = kind;
    fault.offset = offset;
    fault.cause = std::move(cause);
    return fault;
}

Fault fault_outside(SoftView bytes, BitOrder order, FaultKind kind, std::string cause) {
    Fault fault = fault_over(bytes, 0, order, kind, std::move(cause));
    fault.length = 0;
    return fault;
}

void add_faults_outside(std::vector<Fault>& faults, SoftView bytes, BitOrder order, std::string_view what) {
    if (doubt_of(bytes) > negligible_doubt) {
        faults.push_back(fault_outside(bytes, order, FaultKind::doubtful, std::string(what) + " is unclear"));
    } else if (std::ranges::any_of(bytes, &SoftByte::repaired)) {
        faults.push_back(fault_outside(bytes, order, FaultKind::repaired, std::string(what) + " was unclear"));
    }
}

void add_damage(Reading& reading, Fault fault) {
    reading.status = Status::damaged;
    reading.faults.push_back(std::move(fault));
}

void add_cut(Reading& reading, std::size_t lacking_bytes, std::string cause) {
    add_damage(reading, {FaultKind::missing, reading.file.data.size(), lacking_bytes, std::move(cause)});
}

bool is_unsettled(const Fault& fault) {
    return fault.kind != FaultKind::repaired;
}

bool any_unsettled(std::span<const Fault> faults) {
    return std::ranges::any_of(faults, is_unsettled);
}

Status status_of(std::span<const Fault> faults, bool has_checksum) {
    if (any_unsettled(faults)) {
        return Status::damaged;
    }
    if (!has_checksum) {
        return Status::unchecked;
    }
    return faults.empty() ? Status::ok : Status::repaired;
}

} // namespace vz::recovery
