#include "api/tape.hpp"
#include "audio/writer.hpp"
#include "machines/machine.hpp"
#include "machines/recorder.hpp"
#include "signal/synthesizer.hpp"

#include <vz/info.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace vz {
namespace {

constexpr int min_rate = 8000;
constexpr int max_rate = 384000;
/// On each side of a file. It lets a sound card wake up, and gives time to stop the tape between files.
constexpr float quiet_seconds = 1;

signal::Pulses record(const File& file, const EncodeOptions& options) {
    const machines::Machine& machine = machines::machine_named(file.machine);
    const machines::Recorder& recorder = machine.recorder();
    if (options.baud != 0 && std::ranges::count(recorder.bauds, options.baud) == 0) {

        throw Error(Error::Kind::usage, fmt::format("the machine {} has no {} baud; it has {}", machine.name,
                                                    options.baud, fmt::join(recorder.bauds, ", ")));
    }
    if (options.turbo && recorder.record_turbo == nullptr) {
        throw Error(Error::Kind::usage, fmt::format("there is no turbo loader for the machine {}", machine.name));
    }
    try {
        return options.turbo ? recorder.record_turbo(file)
                             : recorder.record(file, options.baud != 0 ? options.baud : recorder.bauds.front());
    } catch (const Error& error) {
        throw Error(error.kind(), fmt::format("cannot put \"{}\" on tape: {}", display_name(file), error.what()));
    }
}

void check_rate(const signal::Pulses& pulses, int rate) {
    double shortest_cycle = 1;
    for (std::size_t i = 1; i < pulses.size(); ++i) {
        shortest_cycle = std::min<double>(shortest_cycle, pulses[i - 1].seconds + pulses[i].seconds);
    }
    const double highest_hz = 1 / shortest_cycle;
    if (highest_hz > signal::max_cycles_per_sample * rate) {
        throw Error(Error::Kind::usage,
                    fmt::format("this tape has tones of {:.0f} Hz, which need a sample rate of {:.0f} Hz or more",
                                highest_hz, std::ceil(highest_hz / signal::max_cycles_per_sample)));
    }
}

} // namespace

signal::Pulses api::tape_of(const File& file, const EncodeOptions& options) {
    signal::Pulses pulses = record(file, options);
    pulses.insert(pulses.begin(), {quiet_seconds, signal::Level::quiet});
    pulses.push_back({quiet_seconds, signal::Level::quiet});
    return pulses;
}

std::vector<Message> encode(std::span<const File> files, std::ostream& out, const EncodeOptions& options) {
    if (files.empty()) {
        throw Error(Error::Kind::usage, "there are no files to put on tape");
    }
    if (options.rate < min_rate || options.rate > max_rate) {
        throw Error(Error::Kind::usage,
                    fmt::format("the sample rate must be from {} to {} Hz, not {}", min_rate, max_rate, options.rate));
    }
    // Each file is recorded twice, so that the header has the length though only one file is in memory at a time.
    std::vector<Message> messages;
    std::int64_t frames = 0;
    for (const File& file : files) {
        const signal::Pulses pulses = api::tape_of(file, options);
        check_rate(pulses, options.rate);
        frames += signal::sample_count(pulses, options.rate);
        if (file.data.empty()) {
            messages.push_back(
                {Severity::warning, fmt::format("\"{}\" is empty, and a machine may not load it", display_name(file))});
        }
    }

    const audio::Encoding encoding{options.format, options.rate, options.bits};
    const auto writer = audio::open_writer(out, encoding, frames);
    const float amplitude = options.invert ? -signal::usual_amplitude : signal::usual_amplitude;
    for (const File& file : files) {
        signal::synthesize(api::tape_of(file, options), options.rate, amplitude,
                           [&](std::span<const float> samples) { writer->write(samples); });
    }
    writer->finish();
    if (audio::is_lossy(encoding)) {
        messages.push_back(
            {Severity::warning, options.format + " alters the signal; WAV or FLAC is safer for loading on a machine"});
    }
    return messages;
}

} // namespace vz
