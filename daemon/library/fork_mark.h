#ifndef READONCE_DAEMON_LIBRARY_FORK_MARK_H_
#define READONCE_DAEMON_LIBRARY_FORK_MARK_H_

#include <sys/types.h>

#include <cstdint>
#include <mutex>
#include <string>

namespace readonce::library {

// Remembers which process made it.
class ForkMark {
 public:
  ForkMark();

  // False in a process that has been forked from that one since.
  bool InSameProcess() const;
  // Empty there, and different in each of its descendants. A program that
  // forks in the same order gets the same paths.
  std::string PathFromThere() const;

 private:
  pid_t pid_;
  uint64_t depth_;
  uint64_t forks_;
};

// Holds off fork() in every thread, so that no child finds work half done.
std::unique_lock<std::mutex> HoldOffForks();

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_FORK_MARK_H_
