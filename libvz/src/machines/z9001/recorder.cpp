#include "machines/z9001/recorder.hpp"

#include "machines/recorder.hpp"
#include "machines/z9001/basic_file.hpp"
#include "machines/z9001/machine.hpp"
#include "support/bytes.hpp"

#include <array>

namespace vz::machines::z9001 {
namespace {

/// The pitch of real machines. They lose time at each edge, so they stay well below the nominal 2400, 1200 and 600 Hz,
/// which a KC 85/3 is reported to refuse.
constexpr std::array symbol_hz{1950.0, 1050.0, 557.0};

constexpr std::size_t first_leader_cycles = 4096;
/// The machines write 160 after a pause of up to 30 ms. The tone goes on through that pause here.
constexpr std::size_t usual_leader_cycles = 192;
constexpr std::size_t patient_leader_cycles = 1600;

/// LOAD#1 shows and enters the lines of one block before it listens for the next. Under CAOS, CLOAD links the program
/// and prints its prompt before it listens for a block that holds only the 03.
bool follows_slow_work(const File& file, const Blocks& blocks, std::size_t place) {
    const std::size_t announced = is_basic_file(file) ? announced_basic_bytes(blocks.bytes) : 0;
    return file.variant == ascii_variant || announced == place * block_bytes;
}

void append_byte(std::vector<std::uint8_t>& symbols, std::uint8_t byte) {
    for (int bit = 0; bit < 8; ++bit) {
        symbols.push_back(byte >> bit & 1);
    }
    symbols.push_back(separator);
}

} // namespace

const signal::LineCode& line_code() {
    // The ratios lie between those of the machines (1 : 1.82 : 3.4 at the least) and the nominal 1 : 2 : 4.
    static const signal::LineCode code{
        .unit_seconds = 1 / (2 * symbol_hz[0]), .shapes = {{1, 1}, {1.87, 1.87}, {3.6, 3.6}}, .either_polarity = true};
    return code;
}

std::vector<std::uint8_t> block_symbols(std::size_t leader_cycles, std::uint8_t number, ByteView data,
                                        std::uint8_t sum) {
    std::vector<std::uint8_t> symbols(leader_cycles, 1);
    symbols.push_back(separator);
    append_byte(symbols, number);
    for (const std::uint8_t byte : data) {
        append_byte(symbols, byte);
    }
    append_byte(symbols, sum);
    return symbols;
}

signal::Pulses record(const File& file) {
    if (const std::string objection = tape_objection(file); !objection.empty()) {
        throw Error(Error::Kind::input, objection);
    }
    const Blocks blocks = blocks_of(file, Purpose::tape);

    signal::Pulses pulses;
    for (std::size_t place = 0; place < blocks.count(); ++place) {
        if (blocks.missing.contains(place)) {
            continue;
        }
        const auto sum = static_cast<std::uint8_t>(sum_of(blocks.at(place)));
        const std::uint8_t written_sum = blocks.bad.contains(place) ? ~sum : sum;
        const std::size_t later_leader =
            follows_slow_work(file, blocks, place) ? patient_leader_cycles : usual_leader_cycles;
        const std::size_t leader = pulses.empty() ? first_leader_cycles : later_leader;
        for (const std::uint8_t symbol :
             block_symbols(leader, blocks.number_at(place), blocks.at(place), written_sum)) {
            append_cycle(pulses, 1 / symbol_hz[symbol]);
        }
    }
    // The Z9001 waits for the edge that ends the last separator, which no machine writes.
    append_cycle(pulses, 1 / symbol_hz[1]);
    return pulses;
}

const Recorder& recorder() {
    static const Recorder instance{.bauds = {baud}, .record = [](const File& file, int) { return record(file); }};
    return instance;
}

} // namespace vz::machines::z9001
