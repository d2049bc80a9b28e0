#include "machines/tape_format.hpp"
#include "machines/z9001/assembly.hpp"
#include "machines/z9001/framer.hpp"
#include "machines/z9001/line_code.hpp"
#include "machines/z9001/machine.hpp"

namespace vz::machines::z9001 {

const TapeFormat& tape_format() {
    static const TapeFormat format{.codes = {&line_code()},
                                   .make_framer = make_framer,
                                   .same_file = same_file_by<Hearing, same_file>,
                                   .assemble = assemble_by<Hearing, assemble>,
                                   .repeats_fill_gaps = true};
    return format;
}

} // namespace vz::machines::z9001
