// Tells audio files by their first bytes.
#pragma once

#include "support/input.hpp"

namespace vz::audio {

/// Whether the input begins as a common audio format does, readable by libsndfile or not.
bool has_audio_signature(Input& input);

bool is_wav(Input& input);
bool is_flac(Input& input);
/// Also inside a WAV file. It looks past any ID3 tag, which may be further than a stream can go back.
bool is_mp3(Input& input);

/// The name of a format that libsndfile lacks, such as "MPEG-4 (.m4a, .mp4 or .mov)"; empty for anything else.
std::string_view foreign_format(Input& input);

/// Tells the user how to make a WAV file of the input.
std::string conversion_advice(const Input& input);

} // namespace vz::audio
