#include "machines/z9001/reader/assembly.hpp"

#include "machines/language.hpp"
#include "machines/sums_as_read.hpp"
#include "machines/z9001/format/basic_file.hpp"
#include "machines/z9001/format/system_file.hpp"
#include "machines/z9001/machine.hpp"
#include "machines/z9001/reader/blocks.hpp"
#include "recovery/faults.hpp"
#include "recovery/links.hpp"
#include "support/bytes.hpp"

#include <fmt/core.h>

namespace vz::machines::z9001 {
namespace {

constexpr auto bit_order = recovery::BitOrder::lowest_first;
/// Two saves are not taken for one file on less evidence than so many equal bytes.
constexpr std::size_t fewest_common_bytes = 64;

/// What follows the end of a whole program, such as a filler block, is kept only as far as it is sound.
void drop_damage_after_program(Blocks& blocks) {
    const std::size_t needed = has_basic_header(blocks.bytes) && !blocks.bad.contains(0) ? announced_blocks(blocks) : 0;
    for (std::size_t place = needed; needed > 0 && place < blocks.count(); ++place) {
        if (blocks.missing.contains(place) || blocks.bad.contains(place)) {
            blocks.bytes.resize(place * block_bytes);
            blocks.ends_in_final = false;
            blocks.missing.erase(blocks.missing.lower_bound(place), blocks.missing.end());
            blocks.bad.erase(blocks.bad.lower_bound(place), blocks.bad.end());
        }
    }
}

std::vector<Fault> faults_of(const MergedBlock& entry, std::size_t offset) {
    const auto whole = [&](FaultKind kind, std::string cause) {
        return fault_over(entry.data(), offset, bit_order, kind, std::move(cause));
    };
    std::vector<Fault> faults =
        faults_under_sum(entry.data(), last_of(entry.block.bytes, 1), entry.block.proof, offset, bit_order);
    if (entry.block.sound() && entry.is_borrowed) {
        faults = {whole(FaultKind::repaired, "taken from another copy")};
    }
    const PlacedBlock::Number number = std::ranges::min(entry.copies, {}, &PlacedBlock::number)->number;
    if (number == PlacedBlock::Number::doubtful) {
        faults.push_back(whole(FaultKind::doubtful, "its number is in doubt"));
    } else if (number == PlacedBlock::Number::inferred && !entry.block.sound()) {
        // What was taken for the number may be data, if the bytes before it passed for leader.
        faults.push_back(whole(FaultKind::doubtful, "its number was not read, so its bytes may be shifted"));
    } else if (number == PlacedBlock::Number::inferred) {
        faults.push_back(whole(FaultKind::repaired, "its number was settled by its neighbours"));
        faults.back().length = 0;
    }
    return faults;
}

/// A fault for blocks that were not read lies between those that were.
void give_times(Unpacked& unpacked, const MergedBlocks& merged, const Blocks& blocks) {
    for (Fault& fault : unpacked.reading.faults) {
        const std::size_t index = blocks.first_number + (unpacked.data_offset + fault.offset) / block_bytes;
        const auto after = merged.by_index.lower_bound(index);
        const double start = after == merged.by_index.begin() ? after->second.time().start_seconds
                                                              : std::prev(after)->second.time().end_seconds;
        const double end = after == merged.by_index.end() ? start : after->second.time().start_seconds;
        fault.time = fault.time.value_or(TimeSpan{start, std::max(start, end)});
    }
}

void keep_lines_apart(Unpacked& unpacked, const MergedBlocks& merged, const Blocks& blocks) {
    // A missing block stays zeros, as it does in an image.
    SoftByte zero;
    zero.make_firm();
    SoftBytes all(blocks.bytes.size(), zero);
    for (std::size_t place = 0; place < blocks.count(); ++place) {
        if (const MergedBlock* entry = merged.at(blocks.first_number + place)) {
            std::ranges::copy(entry->data(), all.begin() + static_cast<std::ptrdiff_t>(place * block_bytes));
        }
    }
    File& file = unpacked.reading.file;
    const std::span program = std::span(all).subspan(std::min(unpacked.data_offset, all.size()), file.data.size());
    recovery::keep_lines_apart(program, language().dialects.front());
    file.data = values_of(program);
}

} // namespace

bool same_file(const RawCopy& first, const RawCopy& second) {
    const MergedBlocks ours = merge_blocks(std::array{&first});
    const MergedBlocks theirs = merge_blocks(std::array{&second});
    const bool has_block_zero = blocks_in(ours).first_number == 0 && blocks_in(theirs).first_number == 0;
    std::size_t common = 0;
    for (const auto& [index, entry] : ours.by_index) {
        const bool is_final = index == ours.final_index;
        const MergedBlock* other = is_final && theirs.final_index ? theirs.at(*theirs.final_index) : theirs.at(index);
        if (other == nullptr || (index == 0 && !has_block_zero) || (!is_final && index == theirs.final_index)) {
            continue;
        }
        const recovery::Likeness likeness = index == 0 ? compare(entry.data().first(header_field_bytes), other->data())
                                                       : compare(entry.block.bytes, other->block.bytes, 1);
        if (likeness.differ) {
            return false;
        }
        common += likeness.common;
    }
    return common >= fewest_common_bytes;
}

Reading assemble(std::span<const RawCopy* const> copies) {
    const MergedBlocks merged = merge_blocks(copies);
    Blocks blocks = blocks_in(merged);
    if (blocks.bad.contains(0)) {
        restore_length(blocks.bytes);
    }
    drop_damage_after_program(blocks);
    Unpacked unpacked = unpack(blocks);
    Reading& reading = unpacked.reading;
    if (!is_basic_file(reading.file) && !blocks.ends_in_final && announced_blocks(blocks) <= blocks.count()) {
        recovery::add_cut(unpacked.reading, 0, "it is cut short: no block FF ends it");
    }
    for (std::size_t place = 0; place < blocks.count(); ++place) {
        const MergedBlock* entry = merged.at(blocks.first_number + place);
        for (Fault& fault : entry != nullptr ? faults_of(*entry, place * block_bytes) : std::vector<Fault>{}) {
            fault.cause = fmt::format("{}: {}", blocks.named(place, place), fault.cause);
            unpacked.add(std::move(fault));
        }
        if (entry != nullptr && !entry->block.sound() && !entry->block.bytes.back().missing()) {
            keep_sum_as_read(reading.file, place, entry->block.bytes.back().value);
        }
    }
    if (language().is_program(reading.file) && !blocks.bad.empty()) {
        keep_lines_apart(unpacked, merged, blocks);
    }
    give_times(unpacked, merged, blocks);
    reading.status = recovery::status_of(reading.faults, true);
    return std::move(reading);
}

} // namespace vz::machines::z9001
