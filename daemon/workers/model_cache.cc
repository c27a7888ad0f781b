#include "daemon/workers/model_cache.h"

#include <algorithm>
#include <string>

namespace readonce::workers {

std::shared_ptr<catalog::Planner> ModelCache::Get(const v1::Model& model,
                                                  const catalog::Recipe& recipe,
                                                  bool pinned) {
  const std::string message = model.SerializeAsString();
  const entropy::Digest key = entropy::Sha256(message.data(), message.size());
  {
    const std::lock_guard lock(mutex_);
    if (auto found = Find(key)) return found;
  }
  // Without the lock, so that a large model holds up no other.
  std::shared_ptr<catalog::Planner> built = recipe.build();
  const std::lock_guard lock(mutex_);
  if (auto found = Find(key)) return found;
  entries_.push_front({key, recipe.shared_bytes, pinned, built});
  Evict();
  return built;
}

size_t ModelCache::size() const {
  const std::lock_guard lock(mutex_);
  return entries_.size();
}

std::shared_ptr<catalog::Planner> ModelCache::Find(const entropy::Digest& key) {
  const auto entry =
      std::find_if(entries_.begin(), entries_.end(),
                   [&](const Entry& other) { return other.key == key; });
  if (entry == entries_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, entry);
  return entry->sampler;
}

void ModelCache::Evict() {
  size_t models = 0;
  double bytes = 0;
  entries_.remove_if([&](const Entry& entry) {
    if (entry.pinned) return false;
    if (models == max_models_ || bytes + entry.bytes > max_bytes_) return true;
    ++models;
    bytes += entry.bytes;
    return false;
  });
}

}  // namespace readonce::workers
