// A headless computer that runs its own unpatched ROMs.
#pragma once

#include "machines/emulation/deck.hpp"
#include "machines/emulation/picture.hpp"
#include "machines/hardware.hpp"
#include "z80/cpu.hpp"

namespace vz::machines {

/// How an attempt to load ended.
struct Load {
    bool accepted = false; ///< The ROM took the file to its end, and has no complaint.
    /// If so, the first address at which memory does not hold the file.
    std::optional<std::uint16_t> wrong_address;
    /// If not, the last thing that the ROM showed, such as "LOADING ERROR". It may be empty.
    std::string shown;
    /// The place on the tape (Deck::position) at which the ROM gave up; none if it was still waiting at the end.
    std::optional<double> gave_up_at;
    /// Whatever else the user should know about either outcome, as a clause in lower case. It may be empty.
    std::string remark;
};

/// The interpreter's complaint about a running program.
struct BasicError {
    std::string message; ///< As it was shown.
    std::optional<unsigned> line;
};

/// A board is a plain value, so a booted one is cloned rather than booted again. Every call is bounded in emulated
/// time, whatever the tape and the program do.
class Board : public z80::Devices {
public:
    explicit Board(const Model& model) : deck(model.clock_hz), model_(model) {}

    virtual std::unique_ptr<Board> clone() const = 0;

    /// On a freshly booted board with a tape in the deck: gives the command that loads such a file, starts the tape
    /// and compares memory with the file. Machine code that would start by itself is held at its first instruction.
    virtual Load load(const File& file) = 0;

    /// After a good load: starts the program, and types `keys` as it asks for them; a newline is RETURN.
    /// It may return early once the program has ended. Throws Error::Kind::usage for a key that the machine lacks.
    virtual std::optional<BasicError> run(const File& file, double seconds, std::string_view keys) = 0;

    /// After a good load of a program: all that LIST prints, in the machine's codes, unwrapped, with 0D after each
    /// line. Other control codes, and lines before and after the program, do no harm. Empty if it cannot be listed.
    virtual std::string list() = 0;

    /// What the ROM's tokenizer stores for the text of a line, without the number before it or the 00 after it.
    /// Nothing if the ROM refuses it or has no room for it. It can be called again and again.
    virtual std::optional<Bytes> tokenize(std::string_view typed) = 0;

    /// In UTF-8, with a newline after each row. Trailing spaces and empty rows are trimmed by the caller.
    virtual std::string screen_text() const = 0;
    virtual Picture screenshot() const = 0;

    z80::Cpu cpu;
    Deck deck;

protected:
    /// More than the listing of the largest program.
    static constexpr std::size_t most_printed_bytes = 1 << 20;

    const Model& model() const { return model_; }
    z80::Ticks ticks_in(double seconds) const { return static_cast<z80::Ticks>(seconds * model_.clock_hz); }

    z80::Ticks after(double seconds) const { return cpu.now() + ticks_in(seconds); }
    /// The number of the line that BASIC keeps at that address; nothing in a direct command.
    std::optional<unsigned> line_in_cell(z80::Word address) const;
    /// The first address at which memory differs from the bytes.
    std::optional<std::uint16_t> first_difference(std::uint16_t address, ByteView bytes) const;
    /// The same for a program that the ROM has linked afresh: the links that chain up in memory are left out.
    std::optional<std::uint16_t> first_difference_in_program(std::uint16_t address, ByteView bytes) const;

private:
    Model model_;
};

} // namespace vz::machines
