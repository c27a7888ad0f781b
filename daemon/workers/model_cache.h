// Keeps recently used models, so that a repeated request need not check and
// build its model, or run its pilot, again.
#ifndef READONCE_DAEMON_WORKERS_MODEL_CACHE_H_
#define READONCE_DAEMON_WORKERS_MODEL_CACHE_H_

#include <atomic>
#include <list>
#include <memory>
#include <mutex>

#include "absl/status/statusor.h"
#include "daemon/catalog/plan.h"
#include "daemon/catalog/statistics.h"
#include "entropy/sha256.h"
#include "readonce/v1/models.pb.h"

namespace readonce::workers {

// A model that has been checked, and is built on first use. Its subscribers
// share its tables and its pilot runs, but never a lane or a bit. Thread-safe.
class CheckedModel {
 public:
  static absl::StatusOr<std::shared_ptr<CheckedModel>> Check(
      const v1::Model& model);
  explicit CheckedModel(catalog::Recipe recipe);

  // Returns the recipe, without its `build` function.
  const catalog::Recipe& recipe() const { return recipe_; }

  // Returns the memory that the model holds while nobody subscribes, including
  // any tables that it has planned.
  double bytes() const { return recipe_.shared_bytes + table_bytes_; }

  // Returns an error if the model has none.
  absl::StatusOr<std::shared_ptr<const catalog::Statistics>> GetStatistics();

  absl::StatusOr<std::shared_ptr<const catalog::Plan>> PlanFor(
      const catalog::PlanOptions& options, entropy::Waiter& waiter);

 private:
  catalog::Recipe recipe_;
  std::atomic<double> table_bytes_ = 0;
  std::mutex mutex_;
  catalog::Build build_;
  std::unique_ptr<catalog::Planner> planner_;
  // They are kept only while they are small, or a request holds them.
  std::weak_ptr<const catalog::Statistics> statistics_;
  std::shared_ptr<const catalog::Statistics> small_statistics_;
  // A plan depends on its options alone, and callers tend to repeat those.
  catalog::PlanOptions last_options_;
  std::shared_ptr<const catalog::Plan> last_plan_;
};

// The models in recent use. Thread-safe.
class ModelCache {
 public:
  using Key = entropy::Digest;

  ModelCache(size_t max_models, double max_bytes)
      : max_models_(max_models), max_bytes_(max_bytes) {}

  static Key KeyOf(const v1::Model& model);

  // Returns null if the model is not in the cache.
  std::shared_ptr<CheckedModel> Find(const Key& key);
  // Returns `model`, or the same model if another request has just added it.
  std::shared_ptr<CheckedModel> Add(const Key& key,
                                    std::shared_ptr<CheckedModel> model);

  // Evicts models until the cache is within its limits. Call it after a model
  // has grown.
  void Trim();

  size_t size() const;
  void SetLimits(size_t max_models, double max_bytes);

 private:
  struct Entry {
    Key key;
    std::shared_ptr<CheckedModel> model;
  };

  // These need `mutex_` held.
  std::shared_ptr<CheckedModel> Touch(const Key& key);
  void Evict();

  mutable std::mutex mutex_;
  size_t max_models_;
  double max_bytes_;
  std::list<Entry> entries_;  // The most recently used first.
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_MODEL_CACHE_H_
