// Choosing the format of an output. A format is named by its suffix, without the dot.
#pragma once

#include "common/options.hpp"

namespace vz::tools {

/// In lower case; empty for a path that has none, and for a stream whose name is no guide.
std::string suffix_of(const std::string& path);

bool is_audio_format(std::string_view format);
/// Whether it names audio, a listing or any machine's image.
bool is_known_format(std::string_view format);

/// --format, or else the output's suffix; empty if neither says. Throws Error::Kind::usage for an unknown one.
std::string chosen_format(const Options& options);
void check_format(const std::string& format);

/// The files as an image or a listing. Throws Error if the format cannot hold them.
Image render(std::span<const Reading> readings, const std::string& format, const Options& options);

} // namespace vz::tools
