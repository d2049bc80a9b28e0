#include "machines/emulation/shapes.hpp"

#include <cmath>
#include <string_view>

namespace vz::machines {
namespace {

/// Each character's place is its arms: bits 3 to 0 point up, down, left and right.
constexpr std::u32string_view square_lines = U"\uFFFF╶╴─╷┌┐┬╵└┘┴│├┤┼";
constexpr std::u32string_view round_lines = U"\uFFFF\uFFFF\uFFFF\uFFFF\uFFFF╭╮\uFFFF\uFFFF╰╯";

/// `x` and `y` count from the centre pixel.
bool on_arms(std::size_t arms, int x, int y) {
    return (x == 0 && ((y <= 0 && (arms & 8U) != 0) || (y >= 0 && (arms & 4U) != 0))) ||
           (y == 0 && ((x <= 0 && (arms & 2U) != 0) || (x >= 0 && (arms & 1U) != 0)));
}

bool in_heart(double u, double v) {
    return std::hypot(std::abs(u) - 0.42, v + 0.35) < 0.5 || (v > -0.3 && std::abs(u) + v < 0.9);
}

bool in_stem(double u, double v) {
    return v > 0 && std::abs(u) < 0.45 * v;
}

/// `u` runs from -1 at the left to 1 at the right and `v` from top to bottom; a pixel is `pixel` wide.
std::optional<bool> in_figure(char32_t character, double u, double v, double pixel) {
    const double radius = std::hypot(u, v);
    const double diamond = std::abs(u) + std::abs(v);
    const double line = pixel * 0.51;
    switch (character) {
    case U'╱':
        return std::abs(u + v) < line;
    case U'╲':
        return std::abs(u - v) < line;
    case U'╳':
        return std::abs(std::abs(u) - std::abs(v)) < line;
    case U'◤':
        return u + v < line;
    case U'◢':
        return u + v > -line;
    case U'◥':
        return v - u < line;
    case U'◣':
        return v - u > -line;
    case U'●':
        return radius < 1;
    case U'○':
        return radius < 1 && radius > 1 - pixel;
    case U'♦':
    case U'◆':
        return diamond < 1 + line;
    case U'◇':
        return std::abs(diamond - 1) < line;
    case U'♥':
        return in_heart(u, v);
    case U'♠':
        return in_heart(u, -1.2 * v - 0.25) || in_stem(u, v);
    case U'♣':
        return std::hypot(u, v + 0.6) < 0.4 || std::hypot(std::abs(u) - 0.55, v - 0.1) < 0.4 || in_stem(u, v);
    default:
        return std::nullopt;
    }
}

} // namespace

std::optional<bool> shape_has_ink(char32_t character, int x, int y, int width, int height) {
    const int from_centre_x = x - width / 2;
    const int from_centre_y = y - height / 2;
    if (const std::size_t arms = square_lines.find(character); arms != std::u32string_view::npos) {
        return on_arms(arms, from_centre_x, from_centre_y);
    }
    if (const std::size_t arms = round_lines.find(character); arms != std::u32string_view::npos) {
        return on_arms(arms, from_centre_x, from_centre_y) && (from_centre_x != 0 || from_centre_y != 0);
    }
    switch (character) {
    case U'▒':
        return (x + y) % 2 == 0;
    case U'▤':
        return y % 2 == 1;
    case U'▥':
        return x % 2 == 1;
    default:
        return in_figure(character, (2.0 * x + 1) / width - 1, (2.0 * y + 1) / height - 1, 2.0 / width);
    }
}

} // namespace vz::machines
