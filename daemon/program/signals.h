// Turns SIGINT, SIGTERM and as a rule SIGHUP into an orderly stop. If that
// takes too long, say because a pipe is full, the process ends anyway. Call
// Signals::Watch() once, and keep a Signals::Handler while there is work to
// stop.
#ifndef READONCE_DAEMON_PROGRAM_SIGNALS_H_
#define READONCE_DAEMON_PROGRAM_SIGNALS_H_

#include <unistd.h>

#include <chrono>
#include <csignal>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

namespace readonce::program {

class Signals {
 public:
  // While it lives, a signal calls `action`. So does one that came earlier.
  class Handler {
   public:
    explicit Handler(std::function<void()> action) {
      const std::lock_guard lock(State().mutex);
      State().action = std::move(action);
      if (State().received != 0) State().action();
    }
    Handler(const Handler&) = delete;
    Handler& operator=(const Handler&) = delete;
    ~Handler() {
      const std::lock_guard lock(State().mutex);
      State().action = nullptr;
    }
  };

  // Call this before any other thread starts. `last_resort` is called if the
  // process is still alive kGrace after a signal, and must end it. With
  // `on_hangup`, SIGHUP calls that and stops nothing.
  static void Watch(void (*last_resort)(int signal),
                    void (*on_hangup)() = nullptr) {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    // SIGHUP stops the program too, unless nohup asked for it to be ignored.
    if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN || on_hangup != nullptr)
      sigaddset(&signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::thread([signals, last_resort, on_hangup] {
      int signal = 0;
      while (sigwait(&signals, &signal) == 0 && signal == SIGHUP &&
             on_hangup != nullptr)
        on_hangup();
      {
        const std::lock_guard lock(State().mutex);
        State().received = signal;
        if (State().action) State().action();
      }
      std::this_thread::sleep_for(kGrace);
      last_resort(signal);
    }).detach();
  }

  // The signal that came, or 0.
  static int received() {
    const std::lock_guard lock(State().mutex);
    return State().received;
  }

  // Ends the process as `signal` would have, which tells a shell to stop its
  // script.
  [[noreturn]] static void DieOf(int signal) {
    std::signal(signal, SIG_DFL);
    sigset_t one;
    sigemptyset(&one);
    sigaddset(&one, signal);
    pthread_sigmask(SIG_UNBLOCK, &one, nullptr);
    raise(signal);
    _exit(128 + signal);
  }

 private:
  static constexpr std::chrono::milliseconds kGrace{1600};

  struct Shared {
    std::mutex mutex;
    std::function<void()> action;
    int received = 0;
  };

  // The state is never destroyed, since the watching thread outlives main().
  static Shared& State() {
    static auto* const state = new Shared;
    return *state;
  }
};

}  // namespace readonce::program

#endif  // READONCE_DAEMON_PROGRAM_SIGNALS_H_
