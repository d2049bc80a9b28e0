#include "machines/nascom/assembly.hpp"
#include "machines/nascom/framer.hpp"
#include "machines/nascom/machine.hpp"
#include "machines/nascom/speeds.hpp"

namespace vz::machines::nascom {
namespace {

const Save& save_in(const Copy& copy) {
    return std::any_cast<const Save&>(copy.heard);
}

Reading assemble_copies(std::span<const Copy* const> copies) {
    std::vector<const Save*> saves;
    for (const Copy* copy : copies) {
        saves.push_back(&save_in(*copy));
    }
    return assemble(saves);
}

} // namespace

const TapeFormat& tape_format() {
    static const TapeFormat format{
        .codes = {speeds().front().code, speeds().back().code},
        .make_framer = make_framer,
        .same_file = [](const Copy& first, const Copy& second) { return same_file(save_in(first), save_in(second)); },
        .assemble = assemble_copies,
        .repeats_fill_gaps = true,
    };
    return format;
}

} // namespace vz::machines::nascom
