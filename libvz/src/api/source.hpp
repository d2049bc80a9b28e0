// What a Source is made of.
#pragma once

#include "support/input.hpp"

#include <vz/read.hpp>

namespace vz {

struct Source::State {
    std::string name;
    std::filesystem::path path; ///< Empty for memory and streams.
    std::function<std::unique_ptr<Input>()> open;
};

} // namespace vz
