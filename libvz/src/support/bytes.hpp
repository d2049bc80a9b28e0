// Small things that every file format needs. Words are little-endian, as on the Z80.
#pragma once

#include <vz/types.hpp>

#include <algorithm>
#include <numeric>

namespace vz {

constexpr std::size_t address_space_bytes = 0x10000;

inline std::uint16_t word_at(ByteView bytes, std::size_t offset) {
    return static_cast<std::uint16_t>(bytes[offset] | bytes[offset + 1] << 8);
}

inline void put_word(std::span<std::uint8_t> bytes, std::size_t offset, std::size_t word) {
    bytes[offset] = static_cast<std::uint8_t>(word);
    bytes[offset + 1] = static_cast<std::uint8_t>(word >> 8);
}

inline void append_word(Bytes& bytes, std::size_t word) {
    bytes.push_back(static_cast<std::uint8_t>(word));
    bytes.push_back(static_cast<std::uint8_t>(word >> 8));
}

inline void append(Bytes& bytes, ByteView more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
}

inline void append_repeated(Bytes& bytes, std::size_t count, std::uint8_t value) {
    bytes.resize(bytes.size() + count, value);
}

inline unsigned sum_of(ByteView bytes) {
    return std::accumulate(bytes.begin(), bytes.end(), 0U);
}

inline bool starts_with(ByteView bytes, ByteView prefix) {
    return bytes.size() >= prefix.size() && std::equal(prefix.begin(), prefix.end(), bytes.begin());
}

/// At most `count` of them.
inline ByteView first_bytes(ByteView bytes, std::size_t count) {
    return bytes.first(std::min(count, bytes.size()));
}

/// Empty if `offset` is past the end.
inline ByteView bytes_from(ByteView bytes, std::size_t offset) {
    return bytes.subspan(std::min(offset, bytes.size()));
}

inline ByteView before_zero(ByteView bytes) {
    return {bytes.begin(), std::find(bytes.begin(), bytes.end(), 0)};
}

inline ByteView without_trailing(ByteView bytes, std::uint8_t value) {
    while (!bytes.empty() && bytes.back() == value) {
        bytes = bytes.first(bytes.size() - 1);
    }
    return bytes;
}

inline std::size_t leading_zeros(ByteView bytes) {
    return std::find_if(bytes.begin(), bytes.end(), [](std::uint8_t byte) { return byte != 0; }) - bytes.begin();
}

inline std::size_t trailing_zeros(ByteView bytes) {
    return bytes.size() - without_trailing(bytes, 0).size();
}

/// Cut or filled up to just that size, as a name is for its field.
inline Bytes padded(ByteView bytes, std::size_t size, std::uint8_t filler) {
    Bytes field(size, filler);
    std::copy_n(bytes.begin(), std::min(bytes.size(), size), field.begin());
    return field;
}

inline Bytes to_bytes(ByteView bytes) {
    return {bytes.begin(), bytes.end()};
}

inline Bytes to_bytes(std::string_view text) {
    return {text.begin(), text.end()};
}

inline ByteView view_as_bytes(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view view_as_text(ByteView bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

} // namespace vz
