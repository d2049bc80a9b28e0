#include "api/source.hpp"
#include "api/verify/diagnosis.hpp"
#include "api/verify/list_check.hpp"
#include "api/verify/stretches.hpp"
#include "audio/reader.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vz {
namespace {

using api::Workshop;

constexpr double max_run_seconds = 3600;

void check(const VerifyOptions& options) {
    if (options.run_seconds && !(*options.run_seconds >= 0 && *options.run_seconds <= max_run_seconds)) {
        throw Error(Error::Kind::usage, fmt::format("a run may take from 0 to {} emulated seconds", max_run_seconds));
    }
}

std::string trimmed(std::string_view screen) {
    std::string text;
    const auto trim = [&](const char* blanks) { text.erase(text.find_last_not_of(blanks) + 1); };
    for (const char character : screen) {
        if (character == '\n') {
            trim(" ");
        }
        text += character;
    }
    trim(" \n");
    return text.empty() ? text : text + '\n';
}

Run run(machines::Board& board, const File& file, double seconds, std::string_view keys) {
    const auto error = board.run(file, seconds, keys).value_or(machines::BasicError{});
    return {trimmed(board.screen_text()), error.message, error.line};
}

Verdict blank_verdict(const Workshop& workshop, const Reading& reading) {
    return {.reading = reading, .rom = api::name_of(workshop.roms()), .model = std::string(workshop.model().name)};
}

Verdict judge(const Workshop& workshop, const api::Trial& trial, const VerifyOptions& options) {
    const File& file = trial.reading.file;
    const api::Attempt attempt = workshop.try_tape(file, trial.tape);
    Verdict verdict = blank_verdict(workshop, trial.reading);
    verdict.loads = attempt.good();
    verdict.reason = api::explain(workshop, trial, attempt);
    if (verdict.loads) {
        verdict.messages = api::check_list(workshop, *attempt.board, file);
        if (options.run_seconds && file.type != FileType::data) {
            verdict.run = run(*attempt.board, file, *options.run_seconds, options.keys);
        }
    }
    if (options.screenshot) {
        verdict.screenshot = attempt.board->screenshot().png();
    }
    return verdict;
}

Verdict judge_afresh(const Workshop& workshop, const Reading& reading, const VerifyOptions& options) {
    machines::Playback tape;
    try {
        tape = api::fresh_tape(reading.file);
    } catch (const Error& error) {
        if (error.kind() != Error::Kind::input) {
            throw;
        }
        Verdict verdict = blank_verdict(workshop, reading);
        verdict.reason = error.what();
        return verdict;
    }
    return judge(workshop, {reading, tape, std::nullopt}, options);
}

/// Keeps the booted machine for as long as one file after another can use it.
class Workshops {
public:
    Workshops(const Roms& roms, std::string_view model) : roms_(roms), model_(model) {}

    const Workshop& for_file(const File& file) {
        if (!last_ || !std::ranges::equal(last_->roms(), api::choose_roms(roms_, file), {}, &machines::Rom::known,
                                          &machines::Rom::known)) {
            last_ = std::make_unique<Workshop>(roms_, file, model_);
        }
        return *last_;
    }

private:
    const Roms& roms_;
    std::string_view model_;
    std::unique_ptr<Workshop> last_;
};

} // namespace

Verification verify(const Source& source, const Roms& roms, const VerifyOptions& options) {
    check(options);
    const Source twice = source.rereadable();
    const Contents contents = read(twice, options.read);
    Verification result{std::vector<Verdict>(contents.files.size()), contents.messages};
    Workshops workshops(roms, options.model);
    if (contents.form != Form::audio) {
        std::ranges::transform(contents.files, result.files.begin(), [&](const Reading& reading) {
            return judge_afresh(workshops.for_file(reading.file), reading, options);
        });
        return result;
    }
    audio::Reader recording(open_input(twice));
    api::cut_stretches(recording, contents.files, [&](std::size_t index, api::Stretch stretch) {
        const Reading& reading = contents.files[index];
        const machines::Playback tape{std::make_shared<signal::Edges>(std::move(stretch.edges))};
        result.files[index] = judge(workshops.for_file(reading.file), {reading, tape, stretch.start_seconds}, options);
    });
    return result;
}

Verdict verify(const File& file, const Roms& roms, const VerifyOptions& options) {
    check(options);
    return judge_afresh(Workshop(roms, file, options.model), {file}, options);
}

} // namespace vz
