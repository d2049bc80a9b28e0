#include "machines/msx/board.hpp"

#include "basic/program.hpp"
#include "machines/language.hpp"
#include "machines/msx/layout.hpp"
#include "machines/msx/machine.hpp"
#include "support/bytes.hpp"
#include "support/text.hpp"
#include "support/utf8.hpp"

#include <fmt/core.h>

namespace vz::machines::msx {
namespace {

using z80::Ticks;
using z80::Word;

// Entries of the BIOS. The ROM calls the first two at the addresses to which they jump.
constexpr Word sense_key_entry = 0x009C;
constexpr Word print_entry = 0x00A2;
constexpr Word find_leader_entry = 0x00E1;
constexpr Word read_byte_entry = 0x00E4;
constexpr Word stop_tape_entry = 0x00E7;
// The same in every MSX-BASIC 1.0.
constexpr Word tokenizer_routine = 0x42B2;
// Hooks in RAM, which BASIC calls as it goes.
constexpr Word error_message_hook = 0xFF02;
constexpr Word prompt_hook = 0xFF0C;
constexpr Word error_hook = 0xFFB1;
/// No code runs here: it is the address of the character set.
constexpr Word return_trap = 0x0004;

constexpr Word key_put_pointer = 0xF3F8;
constexpr Word key_get_pointer = 0xF3FA;
constexpr Word key_buffer = 0xFBF0;
constexpr Word key_buffer_bytes = 40;
constexpr Word token_buffer = 0xF41F;
constexpr Word line_buffer = 0xF55E;
constexpr std::size_t line_buffer_bytes = 255;
constexpr Word program_pointer = 0xF676;
constexpr Word error_line = 0xF6B3;
constexpr Word current_file = 0xF864;
constexpr Word direct_mode_line = 0xFFFF;
/// BASIC's stack, strings and file buffers lie between these, until CLEAR moves them.
constexpr Word stack_bottom = 0xF000;
constexpr Word work_area = 0xF380;
constexpr Word least_basic_bytes = 0x500;

constexpr double boot_seconds = 10;
constexpr double spare_seconds = 2;
/// The tape stands still while LOAD enters lines, and it links the whole program afresh for each.
constexpr double seconds_for_each_byte = 0.05;
/// Past the end of the tape, the ROM waits for ever.
constexpr int longest_silence_frames = 10;
constexpr double longest_list_seconds = 1000;

Bytes codes_of(std::string_view keys, const basic::Charset& charset) {
    Bytes codes;
    for (std::size_t at = 0; at < keys.size();) {
        const std::size_t first = at;
        const char32_t key = take_utf8(keys, at);
        const auto code =
            key < ' ' ? std::optional<basic::CharacterCode>(key == '\n' ? '\r' : key) : charset.code_of(key);
        if (!code) {
            throw Error(Error::Kind::usage, fmt::format("the MSX has no key for '{}'", keys.substr(first, at - first)));
        }
        if (z80::high(*code) != 0) {
            codes.push_back(z80::high(*code));
        }
        codes.push_back(z80::low(*code));
    }
    return codes;
}

/// A file that is not kept in memory as it is on tape is compared as the ROM reads it.
void compare_read(Load& load, ByteView read, ByteView expected) {
    const std::size_t same = std::ranges::mismatch(read, expected).in2 - expected.begin();
    if (load.accepted && same < expected.size()) {
        load.wrong_address = static_cast<std::uint16_t>(same);
    }
}

} // namespace

BasicBoard::BasicBoard(const Model& model, const Rom& rom)
    : Computer(model, rom.image), charset_(&language().dialect_named(rom.known->dialect).charset) {
    z80::Memory& memory = cpu.memory();
    for (const Word stop :
         {memory.word(sense_key_entry + 1), memory.word(print_entry + 1), find_leader_entry, read_byte_entry,
          stop_tape_entry, error_message_hook, prompt_hook, error_hook, return_trap}) {
        memory.set_stop(stop);
    }
    run_until(Event::prompt, ticks_in(boot_seconds));
}

void BasicBoard::type(std::string_view codes) {
    keys_.assign(codes.begin(), codes.end());
    printed_.clear();
    error_.reset();
}

void BasicBoard::supply_key() {
    z80::Memory& memory = cpu.memory();
    const Word put = memory.word(key_put_pointer);
    if (!keys_.empty() && put == memory.word(key_get_pointer) && memory.is_ram(put)) {
        memory[put] = keys_.front();
        keys_.pop_front();
        memory.set_word(key_put_pointer, put + 1 == key_buffer + key_buffer_bytes ? key_buffer : put + 1);
    }
}

std::string BasicBoard::string_at(Word address) const {
    constexpr std::size_t longest_message_bytes = 32;
    std::string text;
    for (const std::uint8_t code : cpu.memory().copy(address, longest_message_bytes)) {
        if (code == 0) {
            break;
        }
        append_utf8(text, charset_->character_of(code).value_or('?'));
    }
    return text;
}

BasicBoard::Event BasicBoard::serve_stop() {
    const z80::Registers& regs = cpu.regs();
    z80::Memory& memory = cpu.memory();
    if (regs.pc == after_tape_byte_ && !blocks_read_.empty() && (regs.f & z80::flag::carry) == 0) {
        blocks_read_.back().push_back(regs.a);
        after_tape_byte_.reset();
    } else if (regs.pc == memory.word(sense_key_entry + 1)) {
        supply_key();
    } else if (regs.pc == memory.word(print_entry + 1) && printed_.size() < longest_file_bytes) {
        printed_ += static_cast<char>(regs.a);
    }
    switch (regs.pc) {
    case find_leader_entry:
        blocks_read_.emplace_back();
        break;
    case read_byte_entry:
        after_tape_byte_ = memory.word(regs.sp);
        memory.set_stop(*after_tape_byte_);
        break;
    case error_message_hook:
        error_ = {string_at(regs.hl), std::nullopt};
        error_position_ = deck.position(cpu.now());
        if (memory.word(error_line) != direct_mode_line) {
            error_->line = memory.word(error_line);
            error_->message += fmt::format(" in {}", *error_->line);
        }
        break;
    case stop_tape_entry:
        return error_ ? Event::none : Event::tape_stopped;
    case prompt_hook:
        // LOAD passes here for each line of a text.
        return memory.word(current_file) == 0 ? Event::prompt : Event::none;
    case error_hook:
        return Event::refused;
    case return_trap:
        return Event::returned;
    default:
        break;
    }
    return Event::none;
}

bool BasicBoard::run_until(Event wanted, Ticks deadline) {
    for (int silent_frames = 0; cpu.now() < deadline && silent_frames < longest_silence_frames;) {
        if (advance(deadline)) {
            const Event event = serve_stop();
            if (event == wanted || event == Event::prompt || (event == Event::refused && wanted == Event::returned)) {
                return event == wanted;
            }
        } else if (reading_tape_ && motor_on() && deck.next_edge(cpu.now()) == Deck::never) {
            ++silent_frames;
        }
    }
    return false;
}

bool BasicBoard::command(std::string_view line, double seconds) {
    reading_tape_ = false;
    type(fmt::format("{}\r", line));
    return run_until(Event::prompt, cpu.now() + ticks_in(seconds));
}

bool BasicBoard::call(Word routine, Ticks deadline) {
    cpu.enter(routine, return_trap);
    return run_until(Event::returned, deadline);
}

Load BasicBoard::outcome(bool finished) const {
    if (error_) {
        return {.shown = error_->message, .gave_up_at = error_position_};
    }
    const std::size_t found = printed_.rfind("Found:");
    if (finished || found == std::string::npos) {
        return {.accepted = finished};
    }
    std::string shown;
    for (const char code : printed_.substr(found, printed_.find('\r', found) - found)) {
        append_utf8(shown, charset_->character_of(static_cast<std::uint8_t>(code)).value_or('?'));
    }
    return {.shown = trimmed_end(shown)};
}

Load BasicBoard::load_program(const File& file, Ticks deadline) {
    type("CLOAD\r");
    Load load = outcome(run_until(Event::prompt, deadline));
    if (load.accepted) {
        load.wrong_address = first_difference_in_program(cpu.memory().word(program_pointer), file.data);
    }
    if (load.wrong_address && find_closing_zeros(file.data)) {
        load.remark = "the program holds ten 00s in a row, at which CLOAD stops";
    }
    return load;
}

Load BasicBoard::load_binary(const File& file, Ticks deadline) {
    const bool on_stack = file.start < work_area && file.start + file.data.size() > stack_bottom;
    const bool room_below = file.start >= model().first_ram_address + least_basic_bytes;
    const std::string clear = on_stack && room_below ? fmt::format("CLEAR 200,&H{:04X}", file.start) : "";
    type(clear + ":BLOAD\"CAS:\",R\r");
    Load load = outcome(run_until(Event::tape_stopped, deadline));
    if (load.accepted) {
        load.wrong_address = first_difference(file.start, file.data);
    }
    if (!clear.empty()) {
        load.remark = fmt::format("it lies where BASIC has its stack, so {} was typed first", clear);
    } else if ((!load.accepted || load.wrong_address) && file.start + file.data.size() > stack_bottom) {
        load.remark = "it overwrites memory that BASIC is using";
    }
    return load;
}

Load BasicBoard::load_text(const File& file, Ticks deadline) {
    type(file.type == FileType::basic
             ? "LOAD\"CAS:\"\r"
             : "OPEN\"CAS:\"FOR INPUT AS1:FOR I=0 TO 0:I=NOT EOF(1):IF I THEN A$=INPUT$(1,1):NEXT\r");
    Load load = outcome(run_until(Event::prompt, deadline));
    Bytes text;
    for (const Bytes& block : blocks_read_) {
        append(text, block.size() == text_block_bytes ? block : ByteView{});
    }
    compare_read(load, text, file.data);
    return load;
}

Load BasicBoard::load_block(const File& file, Ticks deadline) {
    const auto succeeds = [&](Word routine) {
        return call(routine, deadline) && (cpu.regs().f & z80::flag::carry) == 0;
    };
    bool good = succeeds(find_leader_entry);
    for (std::size_t count = 0; good && count < file.data.size(); ++count) {
        good = succeeds(read_byte_entry);
    }
    Load load{.accepted = good,
              .remark = "no command loads a block with no name, so the BIOS was called for its bytes"};
    if (good) {
        compare_read(load, blocks_read_.back(), file.data);
    } else if (cpu.regs().pc == return_trap) {
        load.gave_up_at = deck.position(cpu.now());
    }
    return load;
}

Load BasicBoard::load(const File& file) {
    const double seconds = spare_seconds + seconds_for_each_byte * static_cast<double>(file.data.size());
    const Ticks deadline = cpu.now() + deck.playing_ticks() + ticks_in(seconds);
    reading_tape_ = true;
    switch (kind_of(file)) {
    case Kind::program:
        return load_program(file, deadline);
    case Kind::binary:
        return load_binary(file, deadline);
    case Kind::text:
        return load_text(file, deadline);
    case Kind::nameless:
        break;
    }
    return load_block(file, deadline);
}

std::optional<BasicError> BasicBoard::run(const File& file, double seconds, std::string_view keys) {
    const Bytes codes = codes_of(keys, *charset_);
    reading_tape_ = false;
    if (file.type != FileType::data) {
        type(fmt::format("{}{}", file.type == FileType::basic ? "RUN\r" : "", view_as_text(codes)));
        run_until(Event::prompt, cpu.now() + ticks_in(seconds));
    }
    return error_;
}

std::string BasicBoard::list() {
    command("LIST", longest_list_seconds);
    return printed_;
}

std::optional<Bytes> BasicBoard::tokenize(std::string_view typed) {
    if (typed.size() > line_buffer_bytes) {
        return std::nullopt;
    }
    const z80::Registers at_prompt = cpu.regs();
    cpu.memory().store(line_buffer, view_as_bytes(typed));
    cpu.memory()[line_buffer + typed.size()] = 0;
    cpu.regs().hl = line_buffer;
    std::optional<Bytes> stored;
    if (call(tokenizer_routine, cpu.now() + ticks_in(spare_seconds))) {
        // It ends the text with three 00s, and leaves DE at the last.
        stored = cpu.memory().copy(token_buffer, cpu.regs().de - 2 - token_buffer);
    }
    cpu.regs() = at_prompt;
    return stored;
}

} // namespace vz::machines::msx
