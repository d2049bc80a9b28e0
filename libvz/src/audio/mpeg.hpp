// MP3 frames. Where no Xing tag gives the length, libsndfile guesses it from the first frame's bit rate and stops
// there, which loses the end of a file whose rate varies.
#pragma once

#include "support/input.hpp"

namespace vz::audio {

/// The size of the MPEG layer II or III frame with this header; 0 if it is none.
std::size_t mpeg_frame_bytes(ByteView header);

/// An MP3 of known size with no Xing tag gets one, with its frames counted. Any other input is given back.
std::unique_ptr<Input> with_mp3_length(std::unique_ptr<Input> input);

} // namespace vz::audio
