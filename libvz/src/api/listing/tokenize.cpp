#include "api/listing/tokenize.hpp"

#include "api/listing/arguments.hpp"
#include "api/listing/encoding.hpp"
#include "api/listing/read_program.hpp"
#include "api/listing/recognise.hpp"
#include "api/listing/text_form.hpp"
#include "basic/lister.hpp"
#include "machines/machine.hpp"
#include "machines/names.hpp"
#include "support/attributes.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace vz {
namespace listing {
namespace {

constexpr std::size_t max_files = 10'000;

Bytes read_text(const Section& section, const machines::TextForm& form, Diagnostics& diagnostics) {
    std::vector<Bytes> lines;
    for (const Row& row : section.rows) {
        basic::Translation translation = translate_characters(row.text, section.dialect);
        report_errors(translation, row, 0, diagnostics);
        lines.push_back(std::move(translation.bytes));
    }
    return join_text(lines, form);
}

Bytes read_dump(Section& section, Diagnostics& diagnostics) {
    Bytes data;
    std::uint16_t expected = section.file.start;
    for (const Row& row : section.rows) {
        Arguments arguments(row, 0, section.dialect, diagnostics);
        const std::string digits = arguments.word().value_or("");
        const auto address = parse_hex(digits, 4);
        if (!address) {
            arguments.error("a row of a dump begins with its address, as four hexadecimal digits");
            continue;
        }
        if (!section.has_start) {
            section.file.start = *address;
            section.has_start = true;
        } else if (*address != expected) {
            arguments.error(fmt::format("the address should be {:04X}, to follow on from what is above", expected));
        }
        const Bytes bytes = arguments.bytes();
        append(data, bytes);
        expected = static_cast<std::uint16_t>(*address + bytes.size());
    }
    return data;
}

File make_file(Section& section, const TokenizeOptions& options, const LineObserver& observe,
               Diagnostics& diagnostics) {
    File& file = section.file;
    if (const machines::TextForm* form = section.language->text_form_of(file)) {
        file.data = read_text(section, *form, diagnostics);
    } else if (section.language->is_program(file)) {
        file.data = read_program(section, options.renumber, observe, diagnostics);
    } else {
        file.data = read_dump(section, diagnostics);
    }
    if (options.renumber && !section.language->is_program(file)) {
        diagnostics.add({Severity::warning, "a file that is no tokenized program is not renumbered"});
    }
    if (section.cut > file.data.size()) {
        diagnostics.error(section.cut_row, 0, fmt::format("there are only {} bytes to cut", file.data.size()));
    }
    file.data.resize(file.data.size() - std::min(section.cut, file.data.size()));
    append(file.data, section.tail);

    if (options.name) {
        file.name = exact_name(*options.name, *section.language);
    } else if (!section.has_name) {
        file.name = fitted_name(options.fallback_name, *section.language);
    }
    return std::move(file);
}

/// Text in the machine's own codes, as our listing would have it.
std::string from_machine_codes(ByteView bytes, const basic::Charset& charset) {
    std::string text;
    for (std::size_t start = 0; start < bytes.size();) {
        const std::size_t end = std::min(view_as_text(bytes).find_first_of("\r\n", start), bytes.size());
        text += list_characters(bytes.subspan(start, end - start), charset, basic::Repertoire::unicode);
        text += view_as_text(bytes).substr(end, 1);
        start = end + 1;
    }
    return text;
}

/// ASCII text in which the bytes from 80 up are the machine's codes, as older tools write it.
std::string with_own_characters(std::string_view bytes, const basic::Charset& charset) {
    std::string text;
    for (const std::uint8_t& byte : view_as_bytes(bytes)) {
        text += byte < 0x80 ? std::string(1, static_cast<char>(byte))
                            : list_characters({&byte, 1}, charset, basic::Repertoire::unicode);
    }
    return text;
}

std::string as_utf8(std::string_view text, const TokenizeOptions& options, Diagnostics& diagnostics) {
    if (text.size() > max_text_bytes) {
        diagnostics.add(
            {Severity::error, fmt::format("the text is larger than the limit of {} MiB", max_text_bytes >> 20)});
        return {};
    }
    DecodedText decoded = decode_text(view_as_bytes(text));
    const machines::Language& language = machines::machine_named(machine_in(options)).language();
    if (!decoded.is_text) {
        diagnostics.add(
            {Severity::error, "this is not text: it is full of control codes, like an image or a recording"});
    } else if (language.writes_text_files && !decoded.native.empty()) {
        diagnostics.add({Severity::note,
                         "the text ends in 1A and is not Unicode, so it is read in the machine's own character set"});
        return from_machine_codes(decoded.native, language.dialects.front().charset);
    } else if (decoded.has_graphics) {
        diagnostics.add({Severity::warning, "the strings hold bytes that are neither Unicode nor Windows-1252, so they "
                                            "are taken for the machine's own characters"});
        return with_own_characters(without_padding(text), language.dialects.front().charset);
    } else if (decoded.legacy) {
        diagnostics.add({Severity::note, "the text is not Unicode, so it is read as Windows-1252"});
    }
    return std::move(decoded.utf8);
}

void check_limits(std::span<const RawRow> rows, std::size_t files, Diagnostics& diagnostics) {
    if (rows.size() > max_rows) {
        diagnostics.add({Severity::error, fmt::format("the text has more lines than the limit of {}", max_rows)});
    }
    if (files > max_files) {
        diagnostics.add({Severity::error, fmt::format("the text has more files than the limit of {}", max_files)});
    }
    for (const RawRow& row : rows) {
        if (row.text.size() > max_row_bytes) {
            diagnostics.add({Severity::error,
                             fmt::format("this line is longer than the limit of {} MiB", max_row_bytes >> 20),
                             row.number, 1});
        }
    }
}

void check_options(const TokenizeOptions& options) {
    if (options.renumber && (options.renumber->step == 0 || options.renumber->first > basic::highest_line_number)) {
        throw Error(Error::Kind::usage,
                    fmt::format("renumbering needs a first number up to {} and a step of at least 1",
                                basic::highest_line_number));
    }
    machines::machine_named(machine_in(options)).language().dialect_named(options.dialect);
}

std::vector<File> read_files(std::string_view utf8, const TokenizeOptions& options, const LineObserver& observe,
                             Diagnostics& diagnostics) {
    const std::vector<RawRow> rows = split_rows(utf8);
    const auto sections = split_sections(rows);
    check_limits(rows, sections.size(), diagnostics);
    if (options.name && sections.size() > 1) {
        throw Error(Error::Kind::usage, fmt::format("one name cannot serve for the text's {} files", sections.size()));
    }
    std::vector<File> files;
    if (diagnostics.failed()) {
        return files;
    }
    for (const std::span<const RawRow> part : sections) {
        std::optional<Section> section = read_section(part, options, diagnostics);
        if (section && section->rows.empty() && !section->has_type) {
            diagnostics.add(
                {Severity::error, "there is no line of BASIC here", part.empty() ? 1 : part.front().number, 1});
        } else if (section) {
            files.push_back(make_file(*section, options, observe, diagnostics));
        }
    }
    return files;
}

} // namespace

Tokenized tokenize(std::string_view text, const TokenizeOptions& options, const LineObserver& observe) {
    check_options(options);
    Diagnostics diagnostics;
    std::vector<File> files = read_files(as_utf8(text, options, diagnostics), options, observe, diagnostics);
    Tokenized result;
    if (!diagnostics.failed()) {
        result.files = std::move(files);
        for (const std::uint8_t byte : attribute(result.files.front(), "format").value_or(ByteView())) {
            result.format += is_printable(byte) ? static_cast<char>(byte) : '?';
        }
    }
    result.messages = diagnostics.take();
    return result;
}

} // namespace listing

Tokenized tokenize(std::string_view text, const TokenizeOptions& options) {
    return listing::tokenize(text, options, listing::LineObserver());
}

} // namespace vz
