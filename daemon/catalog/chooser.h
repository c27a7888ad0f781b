// Chooses among the methods for one model, be it a point process or a model on
// a graph. The choice follows from the model and the request's options alone,
// before a lane reads a bit, so it can change the cost but never the law.
// docs/architecture.md works through an example.
#ifndef READONCE_DAEMON_CATALOG_CHOOSER_H_
#define READONCE_DAEMON_CATALOG_CHOOSER_H_

#include <cmath>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/plan.h"

namespace readonce::catalog {

// Something that is built when it is first needed. Thread-safe.
template <typename T>
class OnDemand {
 public:
  explicit OnDemand(std::function<std::unique_ptr<T>()> build)
      : build_(std::move(build)) {}

  T& Get() {
    const std::lock_guard lock(mutex_);
    if (built_ == nullptr) built_ = build_();
    return *built_;
  }

 private:
  const std::function<std::unique_ptr<T>()> build_;
  std::mutex mutex_;
  std::unique_ptr<T> built_;
};

// What a method can say of its cost without being run. The default says
// nothing, and leaves all to a trial. Work is in the budget's units.
struct Forecast {
  // A formula's work and bits for one sample of a long run.
  double work = HUGE_VAL;
  double bits = 0;
  // Whether that formula is known to be about right for this model.
  bool trusted = false;
  // Lower bounds on the work of a sample, and on the work that is done once, on
  // a pilot or on tables. They give an untrusted method's floor: the cost that
  // it is not expected to beat.
  double least_work = 0;
  double least_setup = cftp::Pilot::kNegligibleWork;
  // A last resort is tried only when all the others have failed.
  bool last_resort = false;
  // A trial that has taken this much work is unlikely to end soon after, so a
  // method that has rivals is then given up.
  double patience = HUGE_VAL;
};

// One method, as it applies to one model.
struct Candidate {
  enum Kind {
    kChain,   // It has blocks, whose length a pilot finds.
    kDirect,  // It draws each sample on its own.
    kTables,  // It builds tables once, and draws from those.
  };

  std::string name = {};  // As in `method`.
  Kind kind = kChain;
  // It is called only when the method is tried, and at most once.
  Build build = nullptr;
  std::function<Forecast(const PlanOptions&)> forecast =
      [](const PlanOptions&) { return Forecast(); };
  // Why it cannot sample this model, such as "needs couplings of at least 0".
  // It is empty if it can.
  std::string objection = {};
  // Whether it is used only by a request that names it.
  bool only_if_named = false;
  // Whether it is so dear to build that small copies must come first, as they
  // do for a point process's chain.
  bool is_dear_to_build = false;
};

// The error for a request that names a method which has this objection.
absl::Status Declined(const std::string& method, const std::string& objection);

// Plans by the candidate that `method` names, or if that is empty, by the
// cheapest for the number of samples and the kind of source. If none is within
// the budget, the refusal gives their reasons in the order of the list.
absl::StatusOr<Build> Choose(const std::string& method,
                             std::vector<Candidate> candidates);

// The same among candidates that may all be used. There is one at least.
std::unique_ptr<Planner> NewChooser(std::vector<Candidate> candidates);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_CHOOSER_H_
