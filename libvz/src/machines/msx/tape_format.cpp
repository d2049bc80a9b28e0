#include "machines/tape_format.hpp"
#include "machines/msx/assembly.hpp"
#include "machines/msx/framer.hpp"
#include "machines/msx/machine.hpp"

namespace vz::machines::msx {

const TapeFormat& tape_format() {
    static const TapeFormat format{.codes = {&signal::two_tone_code()},
                                   .make_framer = make_framer,
                                   .same_file = same_file_by<Hearing, same_file>,
                                   .assemble = assemble_by<Hearing, assemble>};
    return format;
}

} // namespace vz::machines::msx
