// Keeps the host program's signals away from our threads. A thread that is
// started while a SignalsBlocked is in scope inherits a mask that blocks them.
#ifndef READONCE_ENTROPY_SIGNALS_BLOCKED_H_
#define READONCE_ENTROPY_SIGNALS_BLOCKED_H_

#include <csignal>
#include <initializer_list>

namespace readonce::entropy {

class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    // Signals that a thread brings on itself must still reach their handlers.
    for (const int own : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT})
      sigdelset(&all, own);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SIGNALS_BLOCKED_H_
