// Stored bytes to the text of a listing: the inverse of source.hpp.
#pragma once

#include "basic/dialect.hpp"

namespace vz::basic {

/// The text that stands for some stored bytes.
struct Span {
    enum class Kind { plain, keyword, escape, inverse };

    Kind kind = Kind::plain;
    Zone zone = Zone::code;
    std::size_t offset = 0;
    std::size_t size = 0;
    std::string text;
};

enum class Repertoire { unicode, ascii };

/// Text for which tokenize_source() gives `text` again, with an escape only where the plain spelling would not do.
/// It can follow a line's number and the one space, if any, that the ROM drops.
std::vector<Span> list_line(ByteView text, const Dialect& dialect, Repertoire repertoire);

/// Text for which translate_characters() gives `bytes` again. Characters in `reserved` become escapes.
std::string list_characters(ByteView bytes, const Charset& charset, Repertoire repertoire,
                            std::string_view reserved = {});

/// For a message or a comment: printable ASCII as it is, and any other byte as an escape.
std::string escaped(ByteView bytes, std::string_view reserved = {});

std::string hex_escapes(ByteView bytes);
std::string text_of(std::span<const Span> spans);

} // namespace vz::basic
