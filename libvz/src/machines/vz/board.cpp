#include "machines/vz/board.hpp"

#include "machines/vz/layout.hpp"
#include "machines/vz/rom_map.hpp"
#include "machines/vz/turbo.hpp"
#include "support/bytes.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vz::machines::vz {
namespace {

/// Ample for typing one of our commands, or for BASIC to link the longest program.
constexpr double command_seconds = 10;
/// Longer than the turbo loader looks for its leader, or takes over its CRC.
constexpr double after_tape_seconds = 8;
/// Enough for the ROM to put what it has printed on the screen.
constexpr double display_seconds = 0.1;
constexpr double listing_seconds = 600;
constexpr std::size_t max_message_bytes = 64;
constexpr std::size_t max_record_bytes = 250;
constexpr const char* loading_error_text = "LOADING ERROR";

bool covers(const File& file, std::size_t address) {
    return address >= file.start && address < file.start + file.data.size();
}

std::string remark_on(const File& file) {
    if (file.data.empty()) {
        return "it is empty, and CLOAD takes a length of 0 for 64 KiB";
    }
    if (covers(file, rom::running_checksum) || covers(file, rom::running_checksum + 1)) {
        return fmt::format("it overwrites ${:04X}, where CLOAD adds up the checksum", rom::running_checksum);
    }
    if (file.start < rom::program_start && file.start + file.data.size() > rom::workspace) {
        return fmt::format("it overwrites part of the ROM's workspace, ${:04X}-${:04X}", rom::workspace,
                           rom::program_start - 1);
    }
    if (file.type == FileType::basic && file.start != rom::program_start) {
        return fmt::format("it starts at ${:04X}, but LIST and RUN look at ${:04X}", file.start, rom::program_start);
    }
    return {};
}

std::string remark_on_records(ByteView records) {
    std::size_t length = 0;
    for (const std::uint8_t byte : records) {
        if (++length > max_record_bytes) {
            return fmt::format("INPUT# reads only {} bytes of a record", max_record_bytes);
        }
        length = byte == record_end ? 0 : length;
    }
    return records.empty() || length > 0 ? "INPUT# waits for the 0D that ends a record" : "";
}

} // namespace

std::optional<z80::Word> BasicBoard::run_to(std::initializer_list<z80::Word> stops, z80::Ticks deadline) {
    const auto set_stops = [&](bool on) {
        for (const z80::Word stop : stops) {
            cpu.memory().set_stop(stop, on);
        }
    };
    set_stops(true);
    const z80::Stop stop = run_until(deadline);
    set_stops(false);
    return stop == z80::Stop::address ? std::optional(cpu.regs().pc) : std::nullopt;
}

void BasicBoard::begin_frame() {
    if (runs_machine_code_ || (cpu.memory()[rom::editor_flags] & rom::line_entered) == 0) {
        keyboard.press_next();
    }
}

// The ROM's own scans do not count: it looks for BREAK before every statement.
void BasicBoard::keys_scanned() {
    if (cpu.regs().pc >= rom::end || cpu.regs().pc == rom::peek_read) {
        keyboard.press_next();
    }
}

bool BasicBoard::command(std::string_view keys, double seconds) {
    const z80::Ticks deadline = after(seconds);
    keyboard.type(keys);
    while (run_to({rom::prompt}, deadline)) {
        if (!keyboard.has_more()) {
            return true;
        }
    }
    return false;
}

/// Returns the time by which the ROM should have finished.
z80::Ticks BasicBoard::start_tape(std::string_view keys) {
    keyboard.type(keys);
    run_to({rom::find_leader}, after(command_seconds * 2));
    deck.set_motor(true, cpu.now());
    return after(after_tape_seconds) + deck.playing_ticks();
}

Load BasicBoard::load(const File& file) {
    return file.type == FileType::data ? load_records(file) : load_program(file);
}

Load BasicBoard::load_program(const File& file) {
    const z80::Ticks deadline = start_tape("CLOAD\n");
    auto reached = run_to({rom::load_accepted, rom::loading_error}, deadline);
    if (reached == rom::load_accepted && !is_turbo_loader(file) &&
        first_difference(turbo_loader_address, turbo_loader()) == std::nullopt) {
        // The loader has its own stack, so it is only after it that the ROM's can spoil a file.
        run_to({turbo_loader_address}, deadline);
        reached = run_to({rom::load_finished, rom::loading_error}, deadline);
    }
    Load load{.accepted = reached && reached != rom::loading_error, .remark = remark_on(file)};
    if (load.accepted) {
        load.wrong_address = wrong_address(file);
    } else if (reached) {
        load.gave_up_at = deck.position(cpu.now());
        run_until(after(display_seconds));
        load.shown = screen_text().find(loading_error_text) != std::string::npos ? loading_error_text : "";
    } else {
        load.shown = status_line();
    }
    deck.set_motor(false, cpu.now());
    return load;
}

Load BasicBoard::load_records(const File& file) {
    const z80::Ticks deadline = start_tape("1CLEAR999\n2INPUT#\"\",A$:GOTO2\nRUN\n");
    Load load;
    std::size_t count = 0;
    for (; count < file.data.size() && run_to({rom::record_byte_read}, deadline); ++count) {
        if (cpu.regs().a != file.data[count] && !load.wrong_address) {
            load.wrong_address = count;
        }
    }
    load.accepted = count > 0 && count == file.data.size() && file.data.back() == record_end;
    load.remark = remark_on_records(file.data);
    load.shown = load.accepted ? "" : status_line();
    return load;
}

std::optional<std::uint16_t> BasicBoard::wrong_address(const File& file) const {
    const z80::Memory& memory = cpu.memory();
    if (memory.word(rom::program_end) != static_cast<z80::Word>(file.start + file.data.size())) {
        return std::min<std::size_t>(memory.word(rom::program_end), file.start + file.data.size());
    }
    // CLOAD itself writes to these cells as it goes, so no file can expect to keep them.
    Bytes expected = file.data;
    for (const int cell : {rom::program_end + 0, rom::program_end + 1, rom::last_tape_byte + 0}) {
        if (covers(file, cell)) {
            expected[cell - file.start] = memory[cell];
        }
    }
    return first_difference(file.start, expected);
}

std::string BasicBoard::status_line() const {
    std::string line;
    for (const char character : screen().row(screen_rows - 1)) {
        if (character != ' ' || (!line.empty() && line.back() != ' ')) {
            line += character;
        }
    }
    return trimmed_end(line);
}

/// The next line of text that the ROM prints.
std::string BasicBoard::read_error_message() {
    const z80::Ticks deadline = after(1);
    std::string message;
    while (message.size() < max_message_bytes && run_to({rom::print_character}, deadline)) {
        const z80::Byte character = cpu.regs().a;
        if (character >= ' ' && character <= '~') {
            message += static_cast<char>(character);
        } else if (!message.empty()) {
            break;
        }
    }
    run_until(after(display_seconds));
    return message;
}

// INKEY$ repeats a key that is held, and many programs call it twice to get rid of an old one. So each INKEY$ in the
// program sees a keystroke once, and nothing else sees it at all.
void BasicBoard::answer_inkey() {
    if (keyboard.press_next()) {
        inkeys_answered_.clear();
    }
    const z80::Word place = cpu.regs().hl;
    keyboard.set_contact(!inkeys_answered_.contains(place));
    if (run_to({rom::inkey_found_key, rom::inkey_found_none}, after(display_seconds)) == rom::inkey_found_key) {
        inkeys_answered_.insert(place);
    }
    keyboard.set_contact(false);
}

std::optional<BasicError> BasicBoard::run(const File& file, double seconds, std::string_view keys) {
    runs_machine_code_ = file.type == FileType::binary;
    if (file.type == FileType::basic) {
        command("", command_seconds);
        keyboard.type("RUN\n");
        run_to({rom::execute_command}, after(command_seconds));
        keyboard.set_contact(false);
    }
    keyboard.type(keys);
    const z80::Ticks deadline = after(seconds);
    while (const auto reached = run_to({rom::inkey, rom::report_error, rom::prompt}, deadline)) {
        if (reached == rom::inkey) {
            answer_inkey();
        } else if (reached == rom::report_error) {
            const z80::Word line = cpu.memory().word(rom::error_line);
            return BasicError{read_error_message(),
                              line == rom::direct_command_line ? std::nullopt : std::optional<unsigned>(line)};
        } else if (!keyboard.has_more()) {
            run_until(after(display_seconds));
            break;
        }
    }
    return std::nullopt;
}

std::string BasicBoard::list() {
    command("", command_seconds);
    keyboard.type("LIST\n");
    const z80::Ticks deadline = after(listing_seconds);
    run_to({rom::next_listed_line}, deadline);
    // A long line spills from LIST's buffer into that of the screen. Printing is stood in for, so that does no harm.
    cpu.regs().iff1 = false;
    std::string printed;
    while (run_to({rom::print_character, rom::ready}, deadline) == rom::print_character) {
        printed += static_cast<char>(cpu.regs().a);
        cpu.leave();
    }
    return printed;
}

std::optional<Bytes> BasicBoard::tokenize(std::string_view typed) {
    // The usual buffer is too short for long lines, so the tokenizer is given one where a program would be.
    constexpr z80::Word buffer = rom::program_start + 0x10;
    constexpr std::size_t buffer_bytes = 1000;
    if (typed.size() >= buffer_bytes) {
        return std::nullopt;
    }
    z80::Memory& memory = cpu.memory();
    const z80::Registers before = cpu.regs();
    memory.set_word(rom::line_buffer_pointer, buffer);
    memory.store(buffer, view_as_bytes(typed));
    memory[buffer + typed.size()] = 0;
    cpu.regs().hl = buffer;
    cpu.regs().iff1 = false;
    cpu.enter(rom::tokenize, rom::prompt);
    const bool returned = run_to({rom::prompt}, after(command_seconds)).has_value();
    cpu.regs() = before;
    return returned ? std::optional(to_bytes(before_zero(memory.copy(buffer - 2, buffer_bytes + 2)))) : std::nullopt;
}

} // namespace vz::machines::vz
