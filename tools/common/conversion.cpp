#include "common/conversion.hpp"

#include "common/formats.hpp"
#include "common/inputs.hpp"
#include "common/store.hpp"

namespace vz::tools {

Conversion::Conversion(Session& session, const std::string& usual_format)
    : session_(session), format_(chosen_format(session.options())) {
    if (format_.empty()) {
        format_ = usual_format;
    }
    const bool is_audio = is_audio_format(format_);
    if (session.options().shapes_audio && !is_audio) {
        throw Error(Error::Kind::usage, "--rate, --bits, --baud, --invert and --turbo need audio as the output");
    }
    session.outputs().check({.path = session.options().output, .is_text = !is_audio});
}

void Conversion::add(const std::string& input, const Reading& reading) {
    tell_damage(session_, input, reading);
    entries_.push_back({.input = input, .reading = reading});
}

void Conversion::add_inputs() {
    for_each_input(session_, [this](Job& job) {
        read_each(session_, job, open_input(job.input()),
                  [this, &job](const Reading& reading) { add(job.input(), reading); });
    });
}

void Conversion::finish() {
    if (entries_.empty()) {
        return;
    }
    session_.attempt("", [this] { is_audio_format(format_) ? write_audio() : write_images(); });
    for (auto& entry : entries_) {
        session_.record(std::move(entry));
    }
}

void Conversion::write_audio() {
    const auto& path = session_.options().output;
    auto options = session_.options().encode;
    options.format = format_;
    std::vector<File> files;
    files.reserve(entries_.size());
    for (const auto& entry : entries_) {
        files.push_back(entry.reading.file);
    }
    std::vector<Message> warnings;
    session_.outputs().write({path}, [&](std::ostream& out) { warnings = encode(files, out, options); });
    session_.tell("", warnings);
    for (auto& entry : entries_) {
        entry.path = path;
    }
}

void Conversion::write_images() {
    const auto& options = session_.options();
    if (entries_.size() == 1) {
        // With only one file, another format under another name is no help: a refusal is clearer.
        render({&entries_.front().reading, 1}, format_, options);
    }
    auto store = Store::in_image(session_, options.output, format_);
    for (auto& entry : entries_) {
        session_.attempt(entry.input, [&] { entry.path = store.keep(entry.input, entry.reading); });
    }
    store.finish();
}

} // namespace vz::tools
