// Ending tidily when the user or the system says stop.
#pragma once

#include <atomic>
#include <csignal>
#include <functional>
#include <thread>

namespace vz::tools {

/// While it lives, Ctrl-C, a hang-up or SIGTERM runs `clean_up` on a thread of its own, and then ends the process by
/// that signal. A closed pipe and a limit on file size become plain write errors. Make it before any other thread.
class SignalWatch {
public:
    explicit SignalWatch(std::function<void()> clean_up);
    ~SignalWatch();
    SignalWatch(const SignalWatch&) = delete;
    SignalWatch& operator=(const SignalWatch&) = delete;

private:
    void wait() const;

    std::function<void()> clean_up_;
    sigset_t signals_{};
    std::atomic<bool> dismissed_ = false;
    std::thread thread_;
};

} // namespace vz::tools
