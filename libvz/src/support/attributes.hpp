// Access to File::attributes. They may have come through a listing that somebody edited, so no size is trusted.
#pragma once

#include "support/bytes.hpp"

namespace vz {

inline std::optional<ByteView> attribute(const File& file, const std::string& key) {
    const auto found = file.attributes.find(key);
    return found == file.attributes.end() ? std::nullopt : std::optional<ByteView>(found->second);
}

/// Nothing unless the attribute has just this size.
inline std::optional<ByteView> sized_attribute(const File& file, const std::string& key, std::size_t size) {
    const auto value = attribute(file, key);
    return value && value->size() == size ? value : std::nullopt;
}

inline std::optional<std::uint16_t> word_attribute(const File& file, const std::string& key) {
    const auto value = sized_attribute(file, key, 2);
    return value ? std::optional(word_at(*value, 0)) : std::nullopt;
}

inline void set_word_attribute(File& file, const std::string& key, std::size_t word) {
    append_word(file.attributes[key] = {}, word);
}

/// Keeps `found` only if it is not what a writer would put there anyway.
inline void keep_if_unusual(File& file, const std::string& key, ByteView found, ByteView usual) {
    if (!std::ranges::equal(found, usual)) {
        file.attributes[key] = to_bytes(found);
    }
}

} // namespace vz
