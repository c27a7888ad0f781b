#include "daemon/library/fork_mark.h"

#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <new>
#include <vector>

#include "absl/strings/str_cat.h"

namespace readonce::library {
namespace {

// Allocates memory that the kernel zeroes in a forked child. Returns null if
// the kernel cannot do that.
std::atomic<pid_t>* NewWipedOnFork() {
  constexpr size_t kSize = sizeof(std::atomic<pid_t>);
  void* const page = mmap(nullptr, kSize, PROT_READ | PROT_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED || madvise(page, kSize, MADV_WIPEONFORK) != 0)
    return nullptr;
  return new (page) std::atomic<pid_t>(0);
}

struct Lineage {
  std::mutex mutex;
  std::atomic<uint64_t> forks = 0;  // How many times this process has forked.
  // For each ancestor, this says which of its forks led here. Only a new child
  // writes these members, while it still has just one thread.
  std::vector<uint64_t> births;
  std::atomic<uint64_t> depth = 0;
  pid_t pid = getpid();
  std::atomic<pid_t>* const known_pid = NewWipedOnFork();
};

// The lineage is never destroyed, since a fork may come after static
// destructors have run.
Lineage& TheLineage() {
  static auto* const lineage = new Lineage;
  return *lineage;
}

// Returns getpid() from a cache, since the system call is too slow to make for
// every sample.
pid_t CurrentPid() {
  std::atomic<pid_t>* const known = TheLineage().known_pid;
  if (known == nullptr) return getpid();
  if (*known == 0) *known = getpid();
  return *known;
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
  // Clear the cache here too, since an emulator may accept MADV_WIPEONFORK and
  // then ignore it.
  if (lineage.known_pid != nullptr) *lineage.known_pid = 0;
  lineage.mutex.unlock();
}

// This runs as the library is loaded, when no fork can find it half done.
[[gnu::constructor]] void WatchForks() {
  TheLineage();
  pthread_atfork(BeforeFork, InParent, InChild);
}

}  // namespace

ForkMark::ForkMark()
    : pid_(getpid()), depth_(TheLineage().depth), forks_(TheLineage().forks) {}

// Both tests are needed. A descendant may be given the same process id again,
// and the depth misses a fork that ran no pthread_atfork() handlers.
bool ForkMark::InSameProcess() const {
  return depth_ == TheLineage().depth && pid_ == CurrentPid();
}

std::string ForkMark::ForksSince() const {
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
