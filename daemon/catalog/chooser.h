// Planners that choose among others. Each choice is made before a lane reads a
// bit, from the model and the options alone. A contender is built only once it
// is tried.
#ifndef READONCE_DAEMON_CATALOG_CHOOSER_H_
#define READONCE_DAEMON_CATALOG_CHOOSER_H_

#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "daemon/catalog/plan.h"

namespace readonce::catalog {

// A planner that is built when it is first needed. Thread-safe.
class OnDemand {
 public:
  explicit OnDemand(Build build) : build_(std::move(build)) {}

  Planner& Get() {
    const std::lock_guard lock(mutex_);
    if (planner_ == nullptr) planner_ = build_();
    return *planner_;
  }

 private:
  const Build build_;
  std::mutex mutex_;
  std::unique_ptr<Planner> planner_;
};

struct Contender {
  Build build;
  // No run takes less, so with a smaller budget it is not even built.
  double least_work = 0;
};

// The one whose samples take least work, as far as the pilot can tell. List the
// likeliest winner first.
std::unique_ptr<Planner> NewCheapest(std::vector<Contender> contenders);

// `thrifty` when bits are scarce, else `fast`.
std::unique_ptr<Planner> NewBySource(Build fast, Build thrifty);

// `chain` when the request says how blocks are made, else `direct`.
std::unique_ptr<Planner> NewByBlocks(Build direct, Build chain);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_CHOOSER_H_
