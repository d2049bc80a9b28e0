#include "common/formats.hpp"

#include "common/outputs.hpp"
#include "common/text.hpp"

#include <algorithm>

namespace vz::tools {
namespace {

std::vector<std::string> listing_formats() {
    return {"bas", "txt"};
}

std::vector<std::string> known_formats() {
    std::vector<std::string> formats;
    const auto add = [&formats](const std::vector<std::string>& more) {
        for (const auto& format : more) {
            if (!contains(formats, format)) {
                formats.push_back(format);
            }
        }
    };
    for (const auto& machine : known_machines()) {
        add(machine.image_formats);
    }
    add(listing_formats());
    add(audio_formats());
    return formats;
}

/// A machine's own image format of that name goes first.
bool is_listing_format(std::string_view format, std::string_view machine) {
    const auto machines = known_machines();
    const auto has_such_images = [&](const MachineInfo& each) {
        return each.name == machine && contains(each.image_formats, format);
    };
    return contains(listing_formats(), format) && std::none_of(machines.begin(), machines.end(), has_such_images);
}

} // namespace

std::string suffix_of(const std::string& path) {
    const auto extension = lower_case(std::filesystem::path(path).extension().string());
    if (extension == ".aif") {
        return "aiff";
    }
    const auto suffix = extension.empty() ? "" : extension.substr(1);
    return is_stream(path) && !is_known_format(suffix) ? "" : suffix;
}

bool is_audio_format(std::string_view format) {
    return contains(audio_formats(), format);
}

bool is_known_format(std::string_view format) {
    return contains(known_formats(), format);
}

std::string chosen_format(const Options& options) {
    auto format = options.format.empty() ? suffix_of(options.output) : options.format;
    check_format(format);
    return format;
}

void check_format(const std::string& format) {
    if (!format.empty() && !is_known_format(format)) {
        throw Error(Error::Kind::usage, "no format is called '" + format +
                                            "'; the output's suffix, or --format, must be one of " +
                                            join(known_formats(), ", "));
    }
}

Image render(std::span<const Reading> readings, const std::string& format, const Options& options) {
    if (is_listing_format(format, readings.front().file.machine)) {
        auto listing = list(readings, options.list);
        return {{listing.text.begin(), listing.text.end()}, std::move(listing.messages)};
    }
    std::vector<File> files;
    for (const auto& reading : readings) {
        files.push_back(reading.file);
    }
    return write_image(files, format);
}

} // namespace vz::tools
