#ifndef READONCE_DAEMON_WORKERS_MODEL_CACHE_H_
#define READONCE_DAEMON_WORKERS_MODEL_CACHE_H_

#include <cstdint>
#include <list>
#include <memory>
#include <mutex>

#include "daemon/catalog/plan.h"
#include "entropy/sha256.h"
#include "readonce/v1/models.pb.h"

namespace readonce::workers {

// One worker for each model in recent use. Subscribers to the same model share
// its tables and its pilot runs, but never a lane or a bit. Thread-safe.
class ModelCache {
 public:
  ModelCache(size_t max_models, double max_bytes)
      : max_models_(max_models), max_bytes_(max_bytes) {}

  // Builds the model from `recipe` unless it is there. A `pinned` model stays
  // for good, and counts against no limit.
  std::shared_ptr<catalog::Planner> Get(const v1::Model& model,
                                        const catalog::Recipe& recipe,
                                        bool pinned);

  size_t size() const;

 private:
  struct Entry {
    entropy::Digest key;
    double bytes;
    bool pinned;
    std::shared_ptr<catalog::Planner> sampler;
  };

  std::shared_ptr<catalog::Planner> Find(const entropy::Digest& key);
  void Evict();

  const size_t max_models_;
  const double max_bytes_;
  mutable std::mutex mutex_;
  std::list<Entry> entries_;  // The most recently used first.
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_MODEL_CACHE_H_
