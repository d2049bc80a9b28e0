// An open file of the operating system.
#pragma once

#include <vz/types.hpp>

#include <memory>

namespace vz {

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    ~Descriptor();
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;

    int number() const { return number_; }

private:
    int number_;
};

/// A file in $TMPDIR that has no name, so nothing is left behind however the process ends.
std::shared_ptr<Descriptor> temporary_file();

/// Throws Error::Kind::io with `what` and the cause that errno gives.
[[noreturn]] void throw_system_error(const std::string& what);

} // namespace vz
