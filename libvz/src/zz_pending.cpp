// Weak stand-ins that let the library link until these parts exist.
#include "api/decode.hpp"
#include "api/listing/recognise.hpp"

#include <vz/basic.hpp>
#include <vz/info.hpp>

namespace vz {

[[gnu::weak]] Contents api::decode(audio::Samples&, const ReadOptions&) {
    throw Error(Error::Kind::usage, "there is no decoder yet");
}
[[gnu::weak]] Contents api::decode_and_merge(std::span<audio::Samples* const>, const ReadOptions&) {
    throw Error(Error::Kind::usage, "there is no decoder yet");
}
[[gnu::weak]] bool listing::looks_like_listing(ByteView) {
    return false;
}
[[gnu::weak]] Tokenized tokenize(std::string_view, const TokenizeOptions&) {
    throw Error(Error::Kind::usage, "there is no tokenizer yet");
}
[[gnu::weak]] std::string display_name(const File& file) {
    return {file.name.begin(), file.name.end()};
}

} // namespace vz
