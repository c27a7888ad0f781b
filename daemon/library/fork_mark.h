// Detects fork(). A child process inherits its parent's buffered random bits,
// and must not use them, or the two would give the same samples. So an object
// that holds such bits keeps a ForkMark, and checks it before use.
#ifndef READONCE_DAEMON_LIBRARY_FORK_MARK_H_
#define READONCE_DAEMON_LIBRARY_FORK_MARK_H_

#include <sys/types.h>

#include <cstdint>
#include <mutex>
#include <string>

namespace readonce::library {

// Remembers the process in which it was constructed.
class ForkMark {
 public:
  ForkMark();

  // Whether the caller is in that process, and not in a child forked from it.
  bool InSameProcess() const;
  // Returns a text that tells the calling process from the marked one and from
  // its other descendants, by the forks that led here. For example, "fork 2
  // fork 1 " is the first child of the second child since the mark was made. It
  // is empty in the marked process itself. A program that forks in the same
  // order gets the same texts, so they can select a seed's streams.
  std::string ForksSince() const;

 private:
  pid_t pid_;
  // How many forks lay between the loading of the library and this process.
  uint64_t depth_;
  // How many times this process had forked when the mark was made.
  uint64_t forks_;
};

// While the returned lock is held, fork() blocks in every thread, so that no
// child finds work half done.
std::unique_lock<std::mutex> HoldOffForks();

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_FORK_MARK_H_
