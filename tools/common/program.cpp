#include "common/program.hpp"

#include "common/command_line.hpp"
#include "common/signals.hpp"

#include <algorithm>
#include <ios>

namespace vz::tools {

int run_program(Command (*describe_command)(), int argc, char** argv) noexcept {
    std::ios::sync_with_stdio(false); // or else standard input is read a byte at a time
    const auto program = describe_command();
    const auto request = parse_command_line(program, {argv + std::min(argc, 1), argv + argc});

    Session session(program.name, request.options);
    const SignalWatch watch([&session] { session.abandon(); });
    if (!request.error.empty()) {
        session.fail("", Error(Error::Kind::usage, request.error));
    } else if (request.command == nullptr) {
        session.console().print(request.help);
    } else {
        session.tell("", request.options.warnings);
        session.attempt("", [&] { request.command->run(session); });
    }
    return static_cast<int>(session.finish());
}

} // namespace vz::tools
