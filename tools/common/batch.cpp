#include "common/batch.hpp"

#include <algorithm>
#include <thread>
#include <utility>

namespace vz::tools {

ReadOptions Job::read_options() {
    auto options = session_.options().read;
    options.on_progress = [this](const Progress& progress) {
        if (catch_up()) {
            session_.console().show_progress(input_name(input()), progress);
        }
        return true;
    };
    return options;
}

void Job::then(std::function<void()> step) {
    waiting_.push_back(std::move(step));
    catch_up();
}

bool Job::catch_up() {
    if (turn_ != index_) {
        return false;
    }
    for (const auto& step : std::exchange(waiting_, {})) {
        session_.attempt(input(), step);
    }
    return true;
}

void for_each_input(Session& session, const std::function<void(Job&)>& work) {
    const auto& inputs = session.options().inputs;
    if (std::count(inputs.begin(), inputs.end(), standard_stream) > 1) {
        throw Error(Error::Kind::usage, "standard input can be read only once");
    }
    std::atomic<std::size_t> next = 0;
    std::atomic<std::size_t> turn = 0;
    const auto take_jobs = [&] {
        for (std::size_t index = 0; session.console().print_error() == 0 && (index = next++) < inputs.size();) {
            Job job(session, index, turn);
            try {
                work(job);
            } catch (...) {
                job.then([error = std::current_exception()] { std::rethrow_exception(error); });
            }
            for (auto current = turn.load(); current != index; current = turn.load()) {
                turn.wait(current);
            }
            job.catch_up();
            ++turn;
            turn.notify_all();
        }
    };
    std::vector<std::jthread> helpers;
    while (helpers.size() + 1 < std::min<std::size_t>(std::thread::hardware_concurrency(), inputs.size())) {
        helpers.emplace_back(take_jobs);
    }
    take_jobs();
}

} // namespace vz::tools
