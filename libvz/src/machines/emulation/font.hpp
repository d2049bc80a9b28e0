// Our own dot-matrix font. The machines' fonts are in their video chips, or in ROMs that we do not ask for.
#pragma once

namespace vz::machines {

constexpr int glyph_width = 5;
constexpr int glyph_height = 8; ///< The last row is for descenders.

/// It has printable ASCII and the arrows ↑ and ←. Any other character is a small box.
bool glyph_has_ink(char32_t character, int x, int y);

} // namespace vz::machines
