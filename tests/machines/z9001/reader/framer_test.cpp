#include "helpers/catch.hpp"
#include "helpers/files.hpp"
#include "machines/z9001/fixtures.hpp"
#include "machines/z9001/format/line_code.hpp"
#include "machines/z9001/machine.hpp"
#include "support/bytes.hpp"

using namespace vz;
using namespace vz::test;

namespace {

/// Silences the tape from one byte's first bit to another's.
void silence(Symbols& symbols, const Tape& tape, std::size_t block, std::size_t byte, std::size_t end_block,
             std::size_t end_byte) {
    const Symbols whole = symbols_of(tape);
    const double from = whole[symbol_at(tape, block, byte)].seconds;
    drop_out(symbols, from, whole[symbol_at(tape, end_block, end_byte)].seconds - from);
}

Symbols with_hole(const Tape& tape, std::size_t block, std::size_t byte, std::size_t end_block, std::size_t end_byte) {
    Symbols symbols = symbols_of(tape);
    silence(symbols, tape, block, byte, end_block, end_byte);
    return symbols;
}

/// Hears other values, which share the time, in the place of `count` symbols.
void mishear(Symbols& symbols, std::size_t index, std::size_t count, const Bytes& values, float confidence) {
    const double start = symbols[index].seconds;
    const double each = (symbols[index + count - 1].end_seconds() - start) / static_cast<double>(values.size());
    const auto first = symbols.begin() + static_cast<std::ptrdiff_t>(index);
    auto place = symbols.erase(first, first + static_cast<std::ptrdiff_t>(count));
    for (std::size_t step = 0; step < values.size(); ++step) {
        place = 1 + symbols.insert(place, {start + each * static_cast<double>(step), static_cast<float>(each),
                                           confidence, values[step]});
    }
}

std::size_t wrong_in_place(const Reading& reading, const File& file) {
    REQUIRE(reading.file.data.size() == file.data.size());
    return wrong_bytes(reading.file.data, file.data);
}

bool same_file(const Symbols& first, const Symbols& second) {
    return z9001::tape_format().same_file(copies_in(first).at(0), copies_in(second).at(0));
}

Reading merged(const std::vector<Symbols>& saves) {
    std::vector<machines::Copy> copies;
    for (const Symbols& save : saves) {
        CHECK(same_file(saves.front(), save));
        copies.push_back(copies_in(save).at(0));
    }
    return assemble(copies);
}

} // namespace

TEST_CASE("sound saves of each kind are ok") {
    File ones = machine_code(300);
    std::ranges::fill(ones.data, 0xFF);
    for (const File& file : {machine_code(500), machine_code(500, "caos"), program_of_size(500), program_of_size(114),
                             ones, machine_code(40000), program_of_size(40000)}) {
        const Reading reading = hear(symbols_of(tape_of(file)));
        CHECK(causes_of(reading).empty());
        CHECK(reading.status == Status::ok);
        CHECK(image_of(reading.file) == image_of(file));
    }
}

TEST_CASE("any sum is read with or without a pause and a short leader") {
    for (const std::uint8_t sum : {0x00, 0x7F, 0xFE, 0xFF}) {
        File file = machine_code(256);
        std::ranges::fill(file.data, 0);
        file.data[5] = file.data[200] = sum;
        Tape tape = tape_of(file);
        tape[2].leader_cycles = 22;
        CAPTURE(sum);
        CHECK(hear(symbols_of(tape)).status == Status::ok);
    }
}

TEST_CASE("a block is read whole after a leader of any length") {
    const File file = machine_code(256);
    Tape tape = tape_of(file);
    for (tape[0].leader_cycles = 400; tape[0].leader_cycles < 20000; tape[0].leader_cycles += 333) {
        const Reading reading = hear(symbols_of(tape));
        CAPTURE(tape[0].leader_cycles);
        CHECK(reading.status == Status::ok);
        CHECK(reading.file == file);
    }
}

TEST_CASE("files that follow closely stay apart") {
    Tape tape;
    for (const File& file :
         {program_of_size(100), program_of_size(300), machine_code(200), machine_code(200, "caos")}) {
        const Tape part = tape_of(file);
        tape.insert(tape.end(), part.begin(), part.end());
        tape[tape.size() - part.size()].pause_seconds = 0.01;
    }
    const auto copies = copies_in(symbols_of(tape));
    REQUIRE(copies.size() == 4);
    for (const machines::Copy& copy : copies) {
        CHECK(assemble({copy}).status == Status::ok);
    }
}

TEST_CASE("a whole file is handed on a few seconds after its end") {
    const Symbols symbols = symbols_of(tape_of(program_of_size(300)));
    const auto framer = z9001::tape_format().make_framer();
    framer->push(z9001::line_code(), symbols);
    CHECK(framer->take(symbols.back().seconds).empty());
    CHECK(framer->busy_since().value() == Approx(5).margin(0.1));
    CHECK(framer->take(symbols.back().seconds + 5).size() == 1);
    CHECK_FALSE(framer->busy_since());
}

TEST_CASE("symbols with no framing are no file") {
    std::mt19937 random(2);
    Bytes values(50000);
    std::ranges::generate(values, [&] { return random() % 3; });
    Symbols symbols;
    append_heard(symbols, values, 0.001);
    CHECK(copies_in(symbols).empty());
}

TEST_CASE("a wrong sum is named and its bytes are kept") {
    const File file = machine_code(500);
    Tape tape = tape_of(file);
    tape[2].sum_error = 4;
    const Reading reading = hear(symbols_of(tape));
    CHECK(causes_of(reading) == "block 02: its sum is wrong");
    CHECK(reading.faults[0].offset == 128);
    CHECK(reading.file.data == file.data);
}

TEST_CASE("a block whose sum was not heard proves nothing") {
    const Tape tape = tape_of(machine_code(500));
    Symbols symbols = symbols_of(tape);
    drop_out(symbols, symbols[symbol_at(tape, 2, 129)].seconds, 0.01);
    CHECK(causes_of(hear(symbols)) == "block 02: its sum could not be read");
}

TEST_CASE("a block that is lost or cut out is named") {
    for (const File& file : {machine_code(600), machine_code(600, "caos"), program_of_size(700)}) {
        for (std::size_t lost = 0; lost < 6; ++lost) {
            for (const double pause_seconds : {0.011, 1.2}) {
                Tape tape = tape_of(file);
                const std::string named = lost == 5 ? "lacks block" : " is missing";
                tape[std::min<std::size_t>(lost + 1, 5)].pause_seconds = pause_seconds;
                tape.erase(tape.begin() + static_cast<std::ptrdiff_t>(lost));
                const Reading reading = hear(symbols_of(tape));
                CAPTURE(file.variant, lost, pause_seconds, causes_of(reading));
                CHECK(reading.status == Status::damaged);
                CHECK(causes_of(reading).find(named) != std::string::npos);
            }
        }
    }
}

TEST_CASE("bytes keep their places around a hole") {
    const File file = machine_code(640);
    const Tape tape = tape_of(file);
    CHECK(wrong_in_place(hear(with_hole(tape, 2, 30, 2, 70)), file) <= 41);
    CHECK(wrong_in_place(hear(with_hole(tape, 2, 100, 3, 20)), file) <= 50);
    CHECK(wrong_in_place(hear(with_hole(tape, 2, 100, 4, 20)), file) <= 178);
    CHECK(wrong_in_place(hear(with_hole(tape, 5, 10, 5, 50)), file) <= 41);
    CHECK(hear(with_hole(tape, 2, 30, 2, 70)).faults.at(0).kind == FaultKind::missing);
}

TEST_CASE("1s after a hole do not belong to the leader before it") {
    File file = machine_code(640);
    file.data[128 + 9] = 0xFF;
    const Tape tape = tape_of(file);
    Symbols symbols = symbols_of(tape);
    const double from = symbols[symbol_at(tape, 2, 0) - 20].seconds;
    drop_out(symbols, from, symbols[symbol_at(tape, 2, 10) + 5].seconds - from);
    CHECK(wrong_in_place(hear(symbols), file) <= 10);
}

TEST_CASE("a program whose length was not heard is kept whole") {
    const File file = program_of_size(700);
    const Tape tape = tape_of(file);
    const Reading reading = hear(with_hole(tape, 0, 13, 0, 30));
    CHECK(wrong_in_place(reading, file) <= 17);
    const TimeSpan time = reading.faults.at(0).time.value();
    CHECK(time.end_seconds == Approx(symbols_of(tape)[symbol_at(tape, 0, 31)].seconds).margin(0.02));
}

TEST_CASE("bytes keep their places when samples are lost") {
    const File file = machine_code(640);
    const Tape tape = tape_of(file);
    Symbols symbols = symbols_of(tape);
    const auto first = symbols.begin() + static_cast<std::ptrdiff_t>(symbol_at(tape, 2, 30) + 3);
    const double lost_seconds = first[200].seconds - first->seconds;
    std::for_each(symbols.erase(first, first + 200), symbols.end(),
                  [&](signal::Symbol& symbol) { symbol.seconds -= lost_seconds; });
    const Reading reading = hear(symbols);
    CHECK(reading.status == Status::damaged);
    CHECK(wrong_in_place(reading, file) <= 24);
}

TEST_CASE("symbols that noise has split or joined or swapped are repaired") {
    File file = machine_code(256);
    file.data[9] = 0b0110'0101;
    const Tape tape = tape_of(file);
    const std::size_t first = symbol_at(tape, 1, 10);
    struct Error {
        std::size_t bit;
        std::size_t count;
        Bytes heard;
    };
    for (const Error& error :
         {Error{0, 1, {0, 0}}, {3, 2, {1}}, {0, 2, {0, 1}}, {8, 1, {1, 1}}, {5, 2, {2}}, {2, 2, {}}}) {
        Symbols symbols = symbols_of(tape);
        mishear(symbols, first + error.bit, error.count, error.heard, 3);
        const Reading reading = hear(symbols);
        CAPTURE(error.bit, error.heard, causes_of(reading));
        CHECK(reading.status == Status::repaired);
        CHECK(reading.file.data == file.data);
    }
}

TEST_CASE("two doubtful swaps that could cancel are not trusted") {
    File file = machine_code(256);
    file.data[9] = 0b01;
    file.data[50] = 0b10;
    const Tape tape = tape_of(file);
    Symbols symbols = symbols_of(tape);
    mishear(symbols, symbol_at(tape, 1, 10), 2, {0, 1}, 3);
    mishear(symbols, symbol_at(tape, 1, 51), 2, {1, 0}, 3);
    CHECK(hear(symbols).status == Status::damaged);
}

TEST_CASE("a swap is not undone where a lone flip would explain the sum too") {
    File file = machine_code(256);
    file.data[9] = 0b01;
    file.data[50] = 0b11;
    const Tape tape = tape_of(file);
    Symbols symbols = symbols_of(tape);
    mishear(symbols, symbol_at(tape, 1, 10), 2, {1, 0}, 0.5);
    mishear(symbols, symbol_at(tape, 1, 51), 2, {0, 1}, 8);
    CHECK(hear(symbols).status == Status::damaged);
}

TEST_CASE("strays in a leader do no harm") {
    const Tape tape = tape_of(machine_code(256));
    Symbols symbols = symbols_of(tape);
    mishear(symbols, symbol_at(tape, 2, 0) - 30, 2, {2}, 5);
    mishear(symbols, symbol_at(tape, 1, 0) - 6, 1, {0, 0}, 5);
    mishear(symbols, symbol_at(tape, 1, 0) - 90, 5, {}, 5);
    CHECK(hear(symbols).status == Status::ok);
}

TEST_CASE("a wrong number is put right by its neighbours") {
    const File file = machine_code(600);
    Tape tape = tape_of(file);
    tape[2].number = 0x22;
    const Reading reading = hear(symbols_of(tape));
    CHECK(causes_of(reading) == "block 02: its number was settled by its neighbours");
    CHECK(reading.status == Status::repaired);
    CHECK(reading.file.data == file.data);
}

TEST_CASE("a block whose first bytes passed for leader is doubtful throughout") {
    const File file = machine_code(600);
    const Tape tape = tape_of(file);
    Symbols symbols = symbols_of(tape);
    const std::size_t first = symbol_at(tape, 2, 0) - 1;
    const std::size_t count = symbol_at(tape, 2, 2) - 1 - first;
    mishear(symbols, first, count, Bytes(count, 1), signal::full_confidence);
    const Reading reading = hear(symbols);
    CAPTURE(causes_of(reading));
    CHECK(wrong_in_place(reading, file) > 100);
    CHECK(faults_cover_errors(reading, file.data));
}

TEST_CASE("blocks out of order are never taken as they come") {
    for (const std::vector<std::size_t>& order :
         {std::vector<std::size_t>{0, 1, 3, 2, 4, 5}, {0, 1, 3, 3, 4, 5}, {0, 2, 2, 3, 4, 5}}) {
        const Tape tape = tape_of(machine_code(600));
        Tape shuffled;
        for (const std::size_t place : order) {
            shuffled.push_back(tape[place]);
        }
        for (const machines::Copy& copy : copies_in(symbols_of(shuffled))) {
            CHECK(assemble({copy}).status == Status::damaged);
        }
    }
}

TEST_CASE("a repeated block stands in for a bad one") {
    const File file = machine_code(600);
    Tape tape = tape_of(file);
    tape.insert(tape.begin() + 2, tape[2]);
    ++tape[2].data[7];
    tape[2].sum_error = 0xFF;
    const Reading reading = hear(symbols_of(tape));
    CHECK(reading.status == Status::repaired);
    CHECK(reading.file.data == file.data);
}

TEST_CASE("damage in a filler or an idle block 00 does not count") {
    Tape tape = tape_of(program_of_size(114));
    tape.back().sum_error = 1;
    tape.front().leader_cycles = 160;
    tape.front().pause_seconds = 0.03;
    tape.insert(tape.begin(), {0, Bytes(128, 'x'), 500, 1});
    const Reading reading = hear(symbols_of(tape));
    CHECK(reading.status == Status::ok);
    CHECK(reading.file.data == program_of_size(114).data);
}

TEST_CASE("copies fill each other's holes") {
    for (const File& file : {machine_code(640), machine_code(640, "caos"), program_of_size(700)}) {
        const Tape tape = tape_of(file);
        Symbols riddled = with_hole(tape, 2, 10, 2, 30);
        silence(riddled, tape, 2, 80, 2, 100);
        Symbols headless = symbols_of(tape);
        drop_out(headless, 0, headless[symbol_at(tape, 1, 0) - 100].seconds);
        silence(headless, tape, 2, 40, 2, 60);
        silence(headless, tape, 3, 100, 4, 129);
        const Reading reading = merged({riddled, headless});
        CAPTURE(file.variant, causes_of(reading));
        CHECK(reading.status == Status::repaired);
        CHECK(image_of(reading.file) == image_of(file));
        CHECK(image_of(merged({headless, riddled}).file) == image_of(file));
    }
}

TEST_CASE("another version of a file is not a copy of it") {
    File changed = machine_code(640);
    ++changed.data[300];
    const Tape tape = tape_of(machine_code(640));
    CHECK_FALSE(same_file(symbols_of(tape), symbols_of(tape_of(changed))));
    CHECK_FALSE(same_file(with_hole(tape, 3, 30, 3, 60), symbols_of(tape_of(changed))));
}
