#include "daemon/library/fork_mark.h"

#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <vector>

#include "absl/strings/str_cat.h"

namespace readonce::library {
namespace {

struct Lineage {
  std::mutex mutex;
  std::atomic<uint64_t> forks = 0;  // That this process has made.
  // For each ancestor, which of its forks led here. Only a new child writes
  // these, while it has one thread.
  std::vector<uint64_t> births;
  std::atomic<uint64_t> depth = 0;
  pid_t pid = getpid();
};

// Never destroyed, since a fork may come after static destructors.
Lineage& TheLineage() {
  static auto* const lineage = new Lineage;
  return *lineage;
}

void BeforeFork() {
  TheLineage().mutex.lock();
  ++TheLineage().forks;
}

void InParent() { TheLineage().mutex.unlock(); }

void InChild() {
  Lineage& lineage = TheLineage();
  lineage.births.push_back(lineage.forks.exchange(0));
  ++lineage.depth;
  lineage.pid = getpid();
  lineage.mutex.unlock();
}

// As the library is loaded, when no fork can find this half done.
[[gnu::constructor]] void WatchForks() {
  TheLineage();
  pthread_atfork(BeforeFork, InParent, InChild);
}

}  // namespace

ForkMark::ForkMark()
    : pid_(getpid()), depth_(TheLineage().depth), forks_(TheLineage().forks) {}

// The id alone may come round again. The depth alone misses a fork that ran no
// handlers.
bool ForkMark::InSameProcess() const {
  return depth_ == TheLineage().depth && pid_ == getpid();
}

std::string ForkMark::PathFromThere() const {
  const Lineage& lineage = TheLineage();
  std::string path;
  for (size_t i = depth_; i < lineage.births.size(); ++i)
    absl::StrAppend(&path, "fork ",
                    lineage.births[i] - (i == depth_ ? forks_ : 0), " ");
  if (lineage.pid != getpid() && !InSameProcess())
    absl::StrAppend(&path, "process ", getpid(), " ");
  return path;
}

std::unique_lock<std::mutex> HoldOffForks() {
  return std::unique_lock(TheLineage().mutex);
}

}  // namespace readonce::library
