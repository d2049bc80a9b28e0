// A listing as it is being written.
#pragma once

#include "basic/lister.hpp"
#include "machines/language.hpp"

#include <vz/basic.hpp>

namespace vz::listing {

class Output {
public:
    void write(std::string_view text, std::optional<Style> style = std::nullopt);
    void end_line() { write("\n"); }
    void directive(std::string_view name, std::string_view arguments = {});
    void comment(std::string_view text);
    void tell(Severity severity, std::string text);

    /// Goes before each message from now on.
    void set_subject(std::string subject) { subject_ = std::move(subject); }
    Listing take() { return std::move(listing_); }

private:
    Listing listing_;
    std::string subject_;
};

/// Which bytes of a file cannot be trusted. The reading must outlive it.
class Damage {
public:
    explicit Damage(const Reading& reading);

    /// Some of the bytes are known to be bad, and others not.
    bool is_located() const { return !by_byte_.empty(); }
    /// The first fault that touches these bytes, or null.
    const Fault* in(std::size_t offset, std::size_t size) const;
    /// Writes a #damaged directive if a fault touches these bytes, and returns whether one does.
    bool mark(Output& out, std::size_t offset, std::size_t size, std::string_view what);
    /// Writes one for each fault that mark() has not shown.
    void mark_the_rest(Output& out) const;

private:
    const Reading& reading_;
    std::vector<const Fault*> faults_;
    std::vector<const Fault*> by_byte_;
    std::vector<bool> shown_; ///< By index into the reading's faults.
};

/// The listing of one file.
struct Job {
    const File& file;
    const machines::Language& language;
    const basic::Dialect& dialect;
    const ListOptions& options;
    Output& out;
    Damage damage;

    basic::Repertoire repertoire() const {
        return options.ascii ? basic::Repertoire::ascii : basic::Repertoire::unicode;
    }
};

} // namespace vz::listing
