#include "common/store.hpp"

#include "common/formats.hpp"
#include "common/table.hpp"

#include <fmt/core.h>
#include <unistd.h>

namespace vz::tools {
namespace fs = std::filesystem;
namespace {

constexpr std::size_t longest_name = 32;

/// Letters, digits and hyphens stay; each run of anything else becomes one underscore.
std::string safe_name(ByteView name) {
    std::string safe;
    for (const auto byte : name.first(std::min(name.size(), longest_name))) {
        if (std::isalnum(byte) != 0 || byte == '-') {
            safe += static_cast<char>(byte);
        } else if (!safe.empty() && safe.back() != '_') {
            safe += '_';
        }
    }
    if (safe.ends_with('_')) {
        safe.pop_back();
    }
    return safe.empty() ? "UNNAMED" : safe;
}

/// Such as "01-M_C_PROGRAM.damaged.vz": safe on any file system, whatever the tape calls the file.
std::string numbered_name(std::size_t number, const Reading& reading, std::string_view suffix) {
    return fmt::format("{:02}-{}{}.{}", number, safe_name(reading.file.name),
                       reading.status == Status::damaged ? ".damaged" : "", suffix);
}

/// Why the format cannot hold these files; empty if it can.
std::string objection(const std::vector<Reading>& files, const std::string& format, const Options& options) {
    try {
        render(files, format, options);
        return "";
    } catch (const Error& error) {
        return error.what();
    }
}

} // namespace

Store Store::in_folder(Session& session, const std::string& folder, const std::string& format) {
    std::error_code error;
    const fs::path path = folder.empty() ? "." : folder;
    fs::create_directories(path, error);
    if (!error && access(path.c_str(), W_OK | X_OK) != 0) {
        error.assign(errno, std::generic_category());
    }
    if (error) {
        throw Error(Error::Kind::io, fmt::format("cannot write in the folder {}: {}", path.string(), error.message()));
    }
    return {session, fs::path(folder) / "", "", format};
}

Store Store::in_image(Session& session, const std::string& path, const std::string& format) {
    session.outputs().check({.path = path, .is_text = !format.empty()});
    return {session, fs::path(path).replace_extension().string() + "-", path, format};
}

std::string Store::keep(const std::string& input, const Reading& reading) {
    ++count_;
    if (image_.empty()) {
        return keep_apart(input, reading);
    }
    const auto trial = in_image_.empty() ? std::vector{reading} : std::vector{in_image_.front(), reading};
    const auto why_not = objection(trial, format_, session_.options());
    if (why_not.empty()) {
        keep_in_image(input, reading);
        return image_;
    }
    if (is_stream(image_)) {
        throw Error(Error::Kind::usage, fmt::format("{} is not written: {}", quoted_name(reading.file), why_not));
    }
    turned_away_ = true;
    auto path = keep_apart(input, reading);
    session_.warn(input, fmt::format("{} is in {}, not in {}: {}", quoted_name(reading.file), path, image_, why_not));
    return path;
}

void Store::finish() {
    if (in_image_.empty() && turned_away_) {
        throw Error(Error::Kind::usage, image_ + " is not written, since it can hold none of the files");
    }
    if (!in_image_.empty() && is_stream(image_)) {
        write_image(false);
    }
}

std::string Store::keep_apart(const std::string& input, const Reading& reading) {
    const auto& options = session_.options();
    const bool as_asked = !format_.empty() && objection({reading}, format_, options).empty();
    const auto format = as_asked ? format_ : usual_image_format(reading.file);
    const auto name = numbered_name(count_, reading, format);
    if (!as_asked && !format_.empty() && image_.empty()) {
        session_.warn(input, fmt::format("{} has no .{} form", quoted_name(reading.file), format_));
    }

    // A file can be decoded again with --force, but what came through a pipe is gone unless it is kept now.
    auto path = prefix_ + name;
    if (input == standard_stream || is_stream(input)) {
        const auto dot = name.find('.');
        for (int copy = 2; !session_.outputs().is_free(path); ++copy) {
            path = fmt::format("{}{}-{}{}", prefix_, name.substr(0, dot), copy, name.substr(dot));
        }
    }
    const auto image = render({&reading, 1}, format, options);
    session_.outputs().write({path, Target::Origin::derived}, image.bytes);
    if (path != prefix_ + name) {
        session_.warn(input, fmt::format("{}{} exists, so this file is {}", prefix_, name, path));
    }
    session_.tell(input, image.messages);
    return path;
}

void Store::keep_in_image(const std::string& input, const Reading& reading) {
    in_image_.push_back(reading);
    try {
        if (!is_stream(image_)) {
            write_image(in_image_.size() > 1);
        }
    } catch (...) {
        in_image_.pop_back();
        throw;
    }
    session_.tell(input, render({&reading, 1}, format_, session_.options()).messages);
}

void Store::write_image(bool rewriting) {
    session_.outputs().write({.path = image_, .rewriting = rewriting},
                             render(in_image_, format_, session_.options()).bytes);
}

} // namespace vz::tools
