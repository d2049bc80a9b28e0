#include "api/source.hpp"

namespace vz {

Source::Source(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Source Source::from_path(const std::filesystem::path& path) {
    return Source(std::make_shared<State>(State{path.string(), path, [path] { return open_input(path.string()); }}));
}

Source Source::from_memory(ByteView bytes, std::string name) {
    const auto open = [bytes, name] { return open_input(bytes, name); };
    return Source(std::make_shared<State>(State{std::move(name), {}, open}));
}

Source Source::from_stream(std::istream& stream, std::string name) {
    const auto open = [&stream, name] { return open_input(stream, name); };
    return Source(std::make_shared<State>(State{std::move(name), {}, open}));
}

Source Source::rereadable() const {
    const auto input = state_->open();
    if (input->size()) {
        return *this;
    }
    const auto open = [copy = spool(*input), name = name()] { return open_input(copy, name); };
    return Source(std::make_shared<State>(State{name(), state_->path, open}));
}

const std::string& Source::name() const {
    return state_->name;
}

} // namespace vz
