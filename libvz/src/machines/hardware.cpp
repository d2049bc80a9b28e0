#include "machines/hardware.hpp"

#include "support/text.hpp"

namespace vz::machines {

const Model& Hardware::model_named(std::string_view name) const {
    std::string choices;
    for (const Model& model : models) {
        if (name.empty() || name == model.name) {
            return model;
        }
        add_to_list(choices, model.name);
    }
    throw Error(Error::Kind::usage, "unknown model '" + std::string(name) + "'; this machine has " + choices);
}

const Model* Hardware::smallest_model(const File& file) const {
    const Model* smallest = nullptr;
    for (const Model& model : models) {
        if (misfit(file, model).empty() && (!smallest || model.ram_bytes() < smallest->ram_bytes())) {
            smallest = &model;
        }
    }
    return smallest;
}

} // namespace vz::machines
