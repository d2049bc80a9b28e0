#include "machines/z9001/machine.hpp"

namespace vz::machines::z9001 {

const Machine machine{"z9001", "Robotron Z9001, KC 85, KC 87", language, images, recorder, tape_format, hardware};

} // namespace vz::machines::z9001
