#include "machines/vz/machine.hpp"

namespace vz::machines::vz {

const Machine machine{"vz", "VZ200, VZ300, Laser 110/210/310", language, images, recorder, tape_format, hardware};

} // namespace vz::machines::vz
