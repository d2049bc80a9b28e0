// The middle of some values.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace vz {

/// Of an even number, the greater. There must be at least one.
template <typename Value, typename Key = std::identity>
Value median_of(std::vector<Value> values, Key key = {}) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle, {}, key);
    return *middle;
}

} // namespace vz
