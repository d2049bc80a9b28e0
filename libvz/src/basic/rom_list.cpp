#include "basic/rom_list.hpp"

#include "basic/elements.hpp"
#include "support/bytes.hpp"

namespace vz::basic {
namespace {

/// Appends what LIST makes of an element, and returns false if that is not known.
bool expand(const Element& element, bool quoted, const Dialect& dialect, std::string& out) {
    if (element.kind == Element::Kind::number) {
        if (element.bytes[0] == dialect.numbers->pointer_prefix) {
            return false;
        }
        out += dialect.numbers->rom_spell(element.bytes);
        return true;
    }
    const bool expands = dialect.list_expands == ListExpands::everywhere ||
                         (dialect.list_expands == ListExpands::outside_quotes && !quoted);
    if (element.kind == Element::Kind::character && (element.bytes[0] < 0x80 || !expands)) {
        out += view_as_text(element.bytes);
        return true;
    }
    const Keyword* keyword = dialect.keywords.stored_at(element.bytes);
    if (!keyword || keyword->hidden) {
        return false;
    }
    out += keyword->text;
    return true;
}

} // namespace

RomListing rom_list(ByteView text, const Dialect& dialect) {
    RomListing listing;
    // LIST counts quotes in remarks too, where the tokenizer does not.
    bool quoted = false;
    for (const Element& element : elements_of(text, dialect)) {
        quoted = quoted != (element.bytes[0] == '"');
        if (!expand(element, quoted, dialect, listing.text)) {
            listing.complete = false;
            break;
        }
    }
    return listing;
}

} // namespace vz::basic
