// Graphics characters that are drawn to fill their cell, whatever its size, so that neighbours join up.
#pragma once

#include <optional>

namespace vz::machines {

/// Whether a pixel of the cell has ink. It knows light box drawing, diagonals, triangles, shades, hatching, discs and
/// the card suits, and gives nothing for any other character.
std::optional<bool> shape_has_ink(char32_t character, int x, int y, int width, int height);

} // namespace vz::machines
