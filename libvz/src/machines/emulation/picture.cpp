#include "machines/emulation/picture.hpp"

#include "machines/emulation/font.hpp"
#include "machines/emulation/shapes.hpp"

#include <png.h>

#include <algorithm>

namespace vz::machines {
namespace {

/// The part of the cell that a bar of some eighths fills.
std::optional<Area> bar_in(Area cell, char32_t character) {
    if (character >= U'▁' && character <= U'▇') {
        const int height = cell.height * static_cast<int>(character - U'▀') / 8;
        return Area{cell.x, cell.y + cell.height - height, cell.width, height};
    }
    if (character >= U'▉' && character <= U'▏') {
        return Area{cell.x, cell.y, cell.width * static_cast<int>(U'▐' - character) / 8, cell.height};
    }
    if (character == U'▔') {
        return Area{cell.x, cell.y, cell.width, cell.height / 8};
    }
    if (character == U'▕') {
        return Area{cell.x + cell.width - 1, cell.y, 1, cell.height};
    }
    return std::nullopt;
}

} // namespace

Picture::Picture(int width, int height, Colour background)
    : width_(width), height_(height), pixels_(static_cast<std::size_t>(width * height), background) {}

void Picture::fill(Area area, Colour colour) {
    for (int y = std::max(area.y, 0); y < std::min(area.y + area.height, height_); ++y) {
        for (int x = std::max(area.x, 0); x < std::min(area.x + area.width, width_); ++x) {
            pixels_[y * width_ + x] = colour;
        }
    }
}

void Picture::draw_character(Area cell, char32_t character, Colour ink, Colour paper) {
    fill(cell, paper);
    if (const std::size_t lit = quadrant_characters.find(character); lit != std::u32string_view::npos) {
        const int width = cell.width / 2;
        const int height = cell.height / 2;
        for (int quarter = 0; quarter < 4; ++quarter) {
            if ((lit & 8U >> quarter) != 0) {
                fill({cell.x + quarter % 2 * width, cell.y + quarter / 2 * height, width, height}, ink);
            }
        }
    } else if (const auto bar = bar_in(cell, character)) {
        fill(*bar, ink);
    } else if (shape_has_ink(character, 0, 0, cell.width, cell.height).has_value()) {
        for (int y = 0; y < cell.height; ++y) {
            for (int x = 0; x < cell.width; ++x) {
                fill({cell.x + x, cell.y + y, 1, 1},
                     shape_has_ink(character, x, y, cell.width, cell.height) == true ? ink : paper);
            }
        }
    } else {
        const int left = cell.x + (cell.width - glyph_width + 1) / 2;
        const int top = cell.y + (cell.height - glyph_height + 1) / 2;
        for (int y = 0; y < glyph_height; ++y) {
            for (int x = 0; x < glyph_width; ++x) {
                fill({left + x, top + y, 1, 1}, glyph_has_ink(character, x, y) ? ink : paper);
            }
        }
    }
}

Bytes Picture::png() const {
    constexpr int window_width = 1000;
    const int scale = std::max(1, window_width / width_);
    Bytes rgb;
    for (int y = 0; y < height_ * scale; ++y) {
        for (int x = 0; x < width_ * scale; ++x) {
            for (const int shift : {16, 8, 0}) {
                rgb.push_back(static_cast<std::uint8_t>(at(x / scale, y / scale) >> shift));
            }
        }
    }
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = width_ * scale;
    image.height = height_ * scale;
    image.format = PNG_FORMAT_RGB;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    Bytes file(size);
    if (png_image_write_to_memory(&image, file.data(), &size, 0, rgb.data(), 0, nullptr) == 0) {
        throw Error(Error::Kind::io, std::string("cannot make the screenshot: ") + image.message);
    }
    file.resize(size);
    return file;
}

} // namespace vz::machines
