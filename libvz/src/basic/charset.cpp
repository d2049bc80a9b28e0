#include "basic/charset.hpp"

#include "support/utf8.hpp"

namespace vz::basic {
namespace {

template <typename Map>
std::optional<typename Map::mapped_type> look_up(const Map& map, typename Map::key_type key) {
    const auto found = map.find(key);
    return found == map.end() ? std::nullopt : std::optional(found->second);
}

} // namespace

Charset::Charset() {
    for (CharacterCode code = ' '; code <= '~'; ++code) {
        characters_[code] = code;
        codes_[code] = code;
    }
}

void Charset::add(CharacterCode first, std::u32string_view characters) {
    CharacterCode code = first;
    for (const char32_t character : characters) {
        if (const auto old = character_of(code)) {
            codes_.erase(*old);
            characters_.erase(code);
        }
        if (character != replacement_character && codes_.emplace(character, code).second) {
            characters_[code] = character;
        }
        ++code;
    }
}

void Charset::add_inverse(std::uint8_t first, std::string_view characters) {
    for (const char character : characters) {
        inverse_[first++] = character;
    }
}

std::optional<char32_t> Charset::character_of(CharacterCode code) const {
    return look_up(characters_, code);
}

std::optional<CharacterCode> Charset::code_of(char32_t character) const {
    return look_up(codes_, character);
}

std::optional<char> Charset::inverse_of(std::uint8_t byte) const {
    return look_up(inverse_, byte);
}

std::optional<std::uint8_t> Charset::inverse_code_of(char character) const {
    for (const auto& [byte, plain] : inverse_) {
        if (plain == character) {
            return byte;
        }
    }
    return std::nullopt;
}

std::size_t Charset::size_at(ByteView bytes) const {
    return bytes.size() >= 2 && bytes[0] != 0 && bytes[0] < ' ' && characters_.contains(code_in(bytes.first(2))) ? 2
                                                                                                                 : 1;
}

} // namespace vz::basic
