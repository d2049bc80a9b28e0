#include "common/signals.hpp"

namespace vz::tools {
namespace {

/// Watched only so that the destructor can wake the thread.
constexpr int wake_signal = SIGUSR1;

/// As under nohup, whose choice must stand.
bool is_ignored(int signal) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    return action.sa_handler == SIG_IGN;
}

} // namespace

SignalWatch::SignalWatch(std::function<void()> clean_up) : clean_up_(std::move(clean_up)) {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    sigemptyset(&signals_);
    sigaddset(&signals_, wake_signal);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        if (!is_ignored(signal)) {
            sigaddset(&signals_, signal);
        }
    }
    pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
    thread_ = std::thread([this] { wait(); });
}

SignalWatch::~SignalWatch() {
    dismissed_ = true;
    pthread_kill(thread_.native_handle(), wake_signal);
    thread_.join();
}

void SignalWatch::wait() const {
    int signal = 0;
    sigwait(&signals_, &signal);
    if (dismissed_) {
        return;
    }
    pthread_sigmask(SIG_UNBLOCK, &signals_, nullptr); // a second Ctrl-C does not wait
    clean_up_();
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

} // namespace vz::tools
