// Reading turbo tapes back.
#pragma once

#include "machines/tape_format.hpp"
#include "signal/soft_bytes.hpp"

namespace vz::machines::vz {

/// The two blocks after a turbo loader, each with its CRC.
struct TurboBlocks {
    signal::SoftBytes header;
    signal::SoftBytes payload;

    bool has_header() const { return !header.front().missing(); }
};

/// Hears turbo_code(), and gives copies that hold TurboBlocks. It knows nothing of the loader, and those with no
/// header may be any other signal.
std::unique_ptr<Framer> make_turbo_framer();

bool same_turbo_file(const TurboBlocks& first, const TurboBlocks& second);
Reading assemble_turbo(std::span<const TurboBlocks* const> copies);

/// `bytes` ends in its CRC. Returns true, with all bits firm, if that proves them, after a few repairs if need be.
bool settle_crc(std::span<signal::SoftByte> bytes);

} // namespace vz::machines::vz
