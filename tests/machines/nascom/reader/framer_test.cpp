#include "helpers/catch.hpp"
#include "helpers/errors.hpp"
#include "helpers/files.hpp"
#include "machines/nascom/fixtures.hpp"
#include "signal/serial/uart.hpp"

namespace vz::test {
namespace {

/// The bytes from `first` on go unheard.
Symbols with_hole(const File& file, std::size_t first, std::size_t count) {
    Symbols symbols = symbols_of(image_of(file));
    drop_out(symbols, seconds_at(first), seconds_at(first + count) - seconds_at(first));
    return symbols;
}

Reading only_reading(const std::vector<Symbols>& copies) {
    return only(read_symbols(copies));
}

} // namespace

TEST_CASE("bytes after a dropout land at their addresses") {
    const File file = nascom_binary(1500);
    const Reading reading = only_reading({with_hole(file, first_data_byte + 100, 400)});
    CHECK(reading.status == Status::damaged);
    REQUIRE(reading.file.data.size() == file.data.size());
    CHECK(std::ranges::equal(first_bytes(reading.file.data, 99), first_bytes(file.data, 99)));
    CHECK(std::ranges::equal(bytes_from(reading.file.data, 482), bytes_from(file.data, 482)));
    const Reading again = only_file(image_of(reading.file));
    CHECK(again.status == Status::damaged);
    CHECK(again.file.data == reading.file.data);
}

TEST_CASE("the next header corrects a dropout that was timed wrongly") {
    const File file = nascom_binary(700);
    Symbols symbols = with_hole(file, first_data_byte + 50, 60);
    for (signal::Symbol& symbol : symbols) {
        symbol.seconds += symbol.seconds > seconds_at(first_data_byte + 80) ? 3.0 / 120 : 0;
    }
    const Reading reading = only_reading({symbols});
    CHECK(std::ranges::equal(bytes_from(reading.file.data, 112), bytes_from(file.data, 112)));
}

TEST_CASE("a block whose header went unheard is placed by its neighbours") {
    const File file = nascom_binary(1000);
    const std::size_t block = GENERATE(0, 1, 2);
    const Reading reading = only_reading({with_hole(file, 256 + block * nas_sys_pitch, 8)});
    CAPTURE(block, causes_of(reading));
    CHECK(reading.status == Status::repaired);
    CHECK((reading.file == file));
}

TEST_CASE("a lost first block is noticed even if its data ends in zeros") {
    File file = nascom_binary(1000);
    std::fill_n(file.data.begin(), 256, 0);
    const Reading reading = only_reading({with_hole(file, 250, 100)});
    CHECK(reading.status == Status::damaged);
    CHECK(mentions(causes_of(reading), "earlier blocks may be missing"));
}

TEST_CASE("CSAVE's name shows how many first blocks are missing") {
    const File file = nascom_program("rom4.7", 40);
    const Reading reading = only_reading({with_hole(file, 200, 60 + 2 * nas_sys_pitch)});
    CHECK(reading.file.start == file.start);
    CHECK(reading.file.data.size() == file.data.size());
    CHECK(causes_of(reading) == "blocks 5 to 4 are missing");
}

TEST_CASE("copies fill each other's gaps even within one block") {
    for (const File& file : {nascom_binary(1000), nascom_program("rom4.7", 30), nascom_program("xtal", 30)}) {
        const Reading reading =
            only_reading({with_hole(file, 300, 40), with_hole(file, 400, 500), with_hole(file, 320, 600)});
        CAPTURE(file.dialect, causes_of(reading));
        CHECK(reading.status == Status::repaired);
        CHECK((reading.file == file));
    }
}

TEST_CASE("what no copy holds stays missing") {
    const File file = nascom_binary(1000);
    const Reading reading =
        only_reading({with_hole(file, first_data_byte + 20, 60), with_hole(file, first_data_byte + 60, 60)});
    CHECK(reading.status == Status::damaged);
    const auto missing = std::ranges::find(reading.faults, FaultKind::missing, &Fault::kind);
    REQUIRE(missing != reading.faults.end());
    CHECK(missing->offset == 60);
    CHECK(missing->length == 20);
}

TEST_CASE("saves of one program with other leftovers in the workspace fill each other's gaps") {
    const File first = nascom_program("rom4.7", 30);
    File second = first;
    second.attributes["workspace"] = Bytes(34, 0x21);
    const Reading reading = only_reading({with_hole(first, 400, 40), with_hole(second, 700, 90)});
    CHECK(reading.status == Status::repaired);
    CHECK(reading.file.data == first.data);
}

TEST_CASE("another version of a file fills no gap") {
    const File file = nascom_binary(1000);
    File edited = file;
    edited.data[GENERATE(10, 310, 900)] ^= 1; // 310 is in the hole, where only the sum shows it.
    const auto readings = read_symbols({with_hole(file, first_data_byte + 300, 60), symbols_of(image_of(edited))});
    REQUIRE(readings.size() == 2);
    CHECK(readings[1].status == Status::damaged);
}

TEST_CASE("a doubtful bit is settled by the sum but two that could cancel are not") {
    File file = nascom_binary(300);
    file.data[0] = 0x01;
    file.data[1] = 0x00;
    Symbols symbols = symbols_of(image_of(file));
    const auto spoil = [&](std::size_t offset) {
        signal::Symbol& lowest_bit = symbols[1200 + 10 * (first_data_byte + offset) + 1];
        lowest_bit.value ^= 1;
        lowest_bit.confidence = 1;
    };
    spoil(0);
    const Reading repaired = only_reading({symbols});
    CHECK(repaired.status == Status::repaired);
    CHECK(repaired.file.data == file.data);
    spoil(1);
    const Reading doubtful = only_reading({symbols});
    CHECK(doubtful.status == Status::damaged);
    CHECK(only_file(image_of(doubtful.file)).status == Status::damaged);
}

TEST_CASE("any idle between bytes is accepted") {
    const File file = nascom_binary(600);
    std::mt19937 random(2);
    Symbols symbols = symbols_of({});
    for (const std::uint8_t byte : image_of(file)) {
        append_heard(symbols, signal::uart_symbols({&byte, 1}, {.stop_bits = 1 + random() % 25}), 1.0 / 1200);
    }
    const Reading reading = only_reading({symbols});
    CHECK(reading.status == Status::ok);
    CHECK((reading.file == file));
}

TEST_CASE("random symbols make no file") {
    std::mt19937 random(3);
    Bytes values(100000);
    std::ranges::generate(values, [&] { return random() % 2; });
    Symbols symbols;
    append_heard(symbols, values, 1.0 / 1200);
    CHECK(read_symbols({symbols}).empty());
}

TEST_CASE("no noisy copy is trusted wrongly") {
    std::mt19937 random(4);
    std::map<Status, int> counts;
    for (unsigned trial = 0; trial < 120; ++trial) {
        const File file = trial % 2 == 0 ? nascom_binary(600, trial) : nascom_program("xtal", 20, trial);
        Symbols symbols = symbols_of(image_of(file));
        add_noise(symbols, 3.2 + trial / 100.0, random);
        for (const Reading& reading : read_symbols({symbols})) {
            CAPTURE(trial);
            CHECK((reading.status == Status::damaged || reading.file == file));
            ++counts[reading.status];
        }
    }
    CHECK(counts[Status::damaged] > 10);
    CHECK(counts[Status::repaired] > 0);
    CHECK(counts[Status::ok] > 10);
}

TEST_CASE("a last block that has gained or lost a byte is not believed for its sum") {
    // Either slip puts a byte in the place of the sum that happens to match.
    const bool gained = GENERATE(true, false);
    File file = nascom_binary(4);
    file.data = gained ? Bytes{1, 2, 3, 10} : Bytes{0x70, 0x20, 0x10, 0};
    Bytes image = image_of(file);
    const auto second = image.begin() + first_data_byte + 1;
    gained ? image.insert(second, 4) : image.erase(second);
    Symbols symbols = symbols_of(image);
    std::ranges::lower_bound(symbols, seconds_at(first_data_byte + 1) + 0.003, {}, &signal::Symbol::seconds)
        ->confidence = 3;
    CHECK(only_reading({symbols}).status == Status::damaged);
}

TEST_CASE("bytes with no idle tone before them may be the rest of something") {
    Symbols symbols = symbols_of(nascom_binary(100).data);
    CHECK(only_reading({symbols}).status == Status::unchecked);
    drop_out(symbols, 0, seconds_at(20));
    CHECK(mentions(causes_of(only_reading({symbols})), "no idle tone"));
}

TEST_CASE("a few unclear bytes with no idle tone before them are no file") {
    Symbols symbols = symbols_of(nascom_binary(100).data);
    drop_out(symbols, 0, seconds_at(20));
    symbols[303].confidence = 3;
    CHECK(read_symbols({symbols}).empty());
}

TEST_CASE("a moment of unclear bytes in a tone is no file") {
    Symbols symbols = symbols_of(nascom_binary(30).data);
    CHECK(only_reading({symbols}).status == Status::unchecked);
    std::ranges::lower_bound(symbols, seconds_at(10) + 0.003, {}, &signal::Symbol::seconds)->confidence = 3;
    CHECK(read_symbols({symbols}).empty());
}

TEST_CASE("errors that cancel in a link are not believed from a tape with doubt in it") {
    const File file = nascom_program("xtal", 20);
    Bytes image = image_of(file);
    const auto link = std::search(image.begin(), image.end(), file.data.begin(), file.data.begin() + 4);
    --link[0];
    ++link[1];
    Symbols symbols = symbols_of(image);
    std::ranges::lower_bound(symbols, seconds_at(link - image.begin()) + 0.003, {}, &signal::Symbol::seconds)
        ->confidence = 13;
    const Reading reading = only_reading({symbols});
    CHECK(causes_of(reading) == "the sums match, but the program's links do not");
    CHECK(only_file(image_of(reading.file)).status == Status::damaged);
}

} // namespace vz::test
