// The receiver and every machine's framer, on a sound tape that the input damages.
#include "machines/machine.hpp"
#include "machines/recorder.hpp"
#include "signal/synthesizer.hpp"

#include <vz/read.hpp>
#include <vz/write.hpp>

#include <algorithm>
#include <cstdlib>

namespace {

using namespace vz;

constexpr int sample_rate = 16000;

/// The end of a small file's tape, without most of its leader.
signal::Pulses tape_of(const machines::Machine& machine, ByteView payload) {
    constexpr std::size_t most_pulses = 7000;
    const File file{.machine = std::string(machine.name),
                    .type = FileType::binary,
                    .name = {'A'},
                    .start = 0x8000,
                    .data = {payload.begin(), payload.end()}};
    signal::Pulses pulses = machine.recorder().record(file, machine.recorder().bauds.front());
    pulses.erase(pulses.begin(), pulses.end() - static_cast<std::ptrdiff_t>(std::min(pulses.size(), most_pulses)));
    return pulses;
}

/// Four bytes say where, how much and what.
void damage(std::vector<float>& samples, ByteView how) {
    const auto first = samples.begin() + std::ssize(samples) * (how[0] << 8 | how[1]) / 0x10000;
    const auto end = first + std::min<std::ptrdiff_t>(how[2] * (1 + how[3] / 8), samples.end() - first);
    switch (how[3] % 4) {
    case 0:
        samples.erase(first, end);
        break;
    case 1:
        std::reverse(first, end);
        break;
    case 2:
        std::fill(first, end, how[2] % 2 == 0 ? 0.0F : 1e6F);
        break;
    default:
        std::transform(first, end, first,
                       [&](float sample) { return sample * static_cast<float>(how[2] - 128) / 256; });
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    constexpr std::size_t payload_bytes = 24;
    constexpr std::size_t most_damages = 32;
    if (size <= payload_bytes) {
        return 0;
    }
    const ByteView input(data, size);
    const auto all = machines::all_machines();
    std::vector<float> samples =
        signal::synthesize(tape_of(*all[input[0] % all.size()], input.subspan(1, payload_bytes)), sample_rate);
    ByteView rest = input.subspan(1 + payload_bytes);
    for (std::size_t count = 0; count < most_damages && rest.size() >= 4; ++count, rest = rest.subspan(4)) {
        damage(samples, rest);
    }

    for (const Reading& reading : read(Source::from_samples(samples, sample_rate)).files) {
        // Whatever was read can be kept.
        if (write_image(reading.file).bytes.empty()) {
            std::abort();
        }
    }
    return 0;
}
