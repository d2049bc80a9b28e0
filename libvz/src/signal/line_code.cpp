#include "signal/line_code.hpp"

namespace vz::signal {

const LineCode& two_tone_code() {
    static const LineCode code{.unit_seconds = 1.0 / 4800, .shapes = {{2, 2}, {1, 1, 1, 1}}, .fastest = 3.2};
    return code;
}

} // namespace vz::signal
