#include "common/outputs.hpp"

#include "common/descriptor.hpp"
#include "common/text.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <ostream>
#include <utility>

namespace vz::tools {
namespace fs = std::filesystem;
namespace {

using Producer = std::function<void(std::ostream&)>;
using Identity = std::pair<dev_t, ino_t>;

std::optional<Identity> identify(const std::string& path, int standard_descriptor) {
    struct stat status {};
    const int result = path == standard_stream ? fstat(standard_descriptor, &status) : stat(path.c_str(), &status);
    return result == 0 ? std::optional(Identity(status.st_dev, status.st_ino)) : std::nullopt;
}

fs::file_status status_of(const fs::path& path) {
    std::error_code ignored;
    return fs::status(path, ignored);
}

fs::file_status link_status_of(const fs::path& path) {
    std::error_code ignored;
    return fs::symlink_status(path, ignored);
}

bool goes_to_stream(const Target& target) {
    return target.origin == Target::Origin::user && is_stream(target.path);
}

fs::path folder_of(const fs::path& path) {
    return path.has_parent_path() ? path.parent_path() : ".";
}

[[noreturn]] void cannot_write(const std::string& path, int error) {
    const auto name = path == standard_stream ? "standard output" : path;
    throw Error(Error::Kind::io, fmt::format("cannot write {}: {}", name, std::generic_category().message(error)));
}

[[noreturn]] void will_not_replace(const std::string& path) {
    throw Error(Error::Kind::io, path + " exists; use --force to replace it");
}

void keep_off_terminal(const Target& target, int descriptor) {
    if (!target.is_text && isatty(descriptor) == 1) {
        throw Error(Error::Kind::usage,
                    "binary data is not written to a terminal; redirect it, or name a file with -o");
    }
}

void fill(OpenFile& file, const std::string& path, const Producer& produce) {
    DescriptorBuffer buffer(file.descriptor());
    std::ostream stream(&buffer);
    try {
        produce(stream);
    } catch (const Error&) {
        if (buffer.error() == 0) { // otherwise ours is the better reason
            throw;
        }
    }
    if (const int error = buffer.error() != 0 ? buffer.error() : file.close(); error != 0) {
        cannot_write(path, error);
    }
}

void write_stream(const Target& target, const Producer& produce) {
    OpenFile file(is_standard_output(target.path) ? dup(STDOUT_FILENO)
                                                  : open(target.path.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC));
    if (file.descriptor() < 0) {
        cannot_write(target.path, errno);
    }
    keep_off_terminal(target, file.descriptor());
    fill(file, target.path, produce);
}

/// The test for a file of that name and the renaming are one step. Returns 0 or errno.
int rename_if_free(const char* from, const char* to) {
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0) {
        return 0;
    }
    if (errno != EINVAL && errno != ENOSYS) {
        return errno;
    }
    // This file system lacks the flag, so the name is claimed by an empty file first.
    const OpenFile claim(open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
    return claim.descriptor() >= 0 && std::rename(from, to) == 0 ? 0 : errno;
}

} // namespace

bool is_standard_output(const std::string& path) {
    const auto identity = identify(path, STDOUT_FILENO);
    return path == standard_stream || (fs::is_symlink(link_status_of(path)) && identity &&
                                       identity == identify(std::string(standard_stream), STDOUT_FILENO));
}

bool is_stream(const std::string& path) {
    return is_standard_output(path) || fs::is_other(status_of(path));
}

Outputs::Outputs(const Options& options) : force_(options.force), json_(options.json) {
    for (const auto* paths : {&options.inputs, &options.roms}) {
        for (const auto& path : *paths) {
            if (const auto identity = identify(path, STDIN_FILENO)) {
                inputs_.insert(*identity);
            }
        }
    }
}

bool Outputs::is_input(const std::string& path) const {
    const auto identity = identify(path, STDOUT_FILENO);
    return identity && inputs_.contains(*identity);
}

bool Outputs::is_free(const std::string& path) const {
    return !fs::exists(link_status_of(path)) || (force_ && !is_input(path) && !fs::is_directory(link_status_of(path)));
}

void Outputs::check(const Target& target) const {
    if (goes_to_stream(target)) {
        if (is_standard_output(target.path)) {
            if (json_) {
                throw Error(Error::Kind::usage, "--json and a file cannot both go to standard output");
            }
            keep_off_terminal(target, STDOUT_FILENO);
        }
    } else if (is_input(target.path)) {
        throw Error(Error::Kind::usage, target.path + " is an input, and an input is never replaced");
    } else if (fs::is_directory(status_of(target.path))) {
        cannot_write(target.path, EISDIR);
    } else if (!target.rewriting && !is_free(target.path)) {
        will_not_replace(target.path);
    } else if (access(folder_of(target.path).c_str(), W_OK | X_OK) != 0) {
        cannot_write(target.path, errno);
    }
}

void Outputs::write(const Target& target, const Producer& produce) {
    check(target);
    if (goes_to_stream(target)) {
        write_stream(target, produce);
        return;
    }
    try {
        write_file(target, produce);
    } catch (...) {
        const std::lock_guard lock(temporary_mutex_);
        remove_temporary();
        throw;
    }
}

void Outputs::write(const Target& target, std::string_view bytes) {
    auto known = target;
    known.is_text = is_plain_text(bytes);
    write(known, [bytes](std::ostream& out) { out << bytes; });
}

void Outputs::write(const Target& target, ByteView bytes) {
    write(target, std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
}

void Outputs::write_file(const Target& target, const Producer& produce) {
    const bool follow = target.origin == Target::Origin::user && fs::exists(status_of(target.path));
    const auto path = follow ? fs::canonical(target.path) : fs::path(target.path);

    OpenFile file(open_temporary(folder_of(path), target.path));
    if (const auto old = link_status_of(path); fs::is_regular_file(old)) {
        fchmod(file.descriptor(), static_cast<mode_t>(old.permissions() & fs::perms::all));
    }
    fill(file, target.path, produce);

    const std::lock_guard lock(temporary_mutex_);
    int error = rename_if_free(temporary_.c_str(), path.c_str());
    if (error == EEXIST) {
        if (!force_ && !target.rewriting) {
            will_not_replace(target.path);
        }
        error = std::rename(temporary_.c_str(), path.c_str()) == 0 ? 0 : errno;
    }
    if (error != 0) {
        cannot_write(target.path, error);
    }
    temporary_.clear();
}

int Outputs::open_temporary(const fs::path& folder, const std::string& shown) {
    const std::lock_guard lock(temporary_mutex_);
    for (int attempt = 0;; ++attempt) {
        const auto path = folder / fmt::format(".vz-{}-{}.tmp", getpid(), attempt);
        const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0) {
            temporary_ = path;
            return descriptor;
        }
        if (errno != EEXIST) {
            cannot_write(shown, errno);
        }
    }
}

void Outputs::remove_temporary() {
    if (!temporary_.empty()) {
        unlink(std::exchange(temporary_, {}).c_str());
    }
}

void Outputs::abandon() {
    temporary_mutex_.lock();
    remove_temporary();
}

} // namespace vz::tools
