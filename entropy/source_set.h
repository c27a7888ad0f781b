// The configured sources, in order of preference. A SourceSet chooses a working
// source for each stream, and can retest failed ones in the background. It is
// thread-safe.
#ifndef READONCE_ENTROPY_SOURCE_SET_H_
#define READONCE_ENTROPY_SOURCE_SET_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "entropy/source.h"

namespace readonce::entropy {

class SourceSet {
 public:
  // What a stream asks of its source.
  struct Demand {
    std::string name;  // If this is empty, any source will do.
    SourceClass least_class = SourceClass::kPublic;
  };

  struct Choice {
    const Source* source = nullptr;
    std::shared_ptr<Supply> supply;
    // A warning is given if a preferred source of a higher class had to be
    // passed over.
    std::string warning;
  };

  explicit SourceSet(std::vector<Driver> drivers);
  ~SourceSet();

  // Starts and returns the first working source that meets the demand. If there
  // is none, the error gives each one's reason.
  absl::StatusOr<Choice> Choose(const Demand& demand, Waiter& waiter);
  // Returns the source that Choose() would pick, as far as is known without
  // reading a device or a capture. It does start sources that never block.
  absl::StatusOr<const Source*> Foresee(const Demand& demand, Waiter& waiter);

  // Whether some source is not known to have failed.
  bool AnyUsable() const;
  size_t size() const { return members_.size(); }
  Source& at(size_t index) const { return *members_[index]->source; }

  // From now on retests each quarantined source, pausing `first_pause` and then
  // twice as long each time. `on_change` hears of each failure and recovery, on
  // another thread. Call it once.
  void Supervise(Clock::duration first_pause,
                 const std::function<void(const Source&)>& on_change);

  // Ends all reading and supervision.
  void Stop();

 private:
  struct Member {
    ThreadWaiter alarm;
    std::unique_ptr<Source> source;
    std::jthread supervisor;
  };

  absl::StatusOr<std::vector<Source*>> Candidates(const Demand& demand) const;

  std::vector<std::unique_ptr<Member>> members_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SOURCE_SET_H_
