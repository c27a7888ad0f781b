#include "daemon/workers/model_cache.h"

#include <algorithm>
#include <string>
#include <tuple>
#include <utility>

#include "daemon/catalog/catalog.h"
#include "daemon/catalog/failure.h"
#include "daemon/versions/protobuf.h"
#include "entropy/status_macros.h"
#include "google/protobuf/io/zero_copy_stream_impl_lite.h"

namespace readonce::workers {
namespace {

// A larger model is hashed as it is serialized, so that there is no copy of it.
constexpr size_t kLeastBytesToStream = 1 << 20;

struct HashingStream final : google::protobuf::io::CopyingOutputStream {
  bool Write(const void* data, int size) override {
    hash.Add(data, size);
    return true;
  }
  entropy::Sha256Stream hash;
};

}  // namespace

absl::StatusOr<std::shared_ptr<CheckedModel>> CheckedModel::Check(
    const v1::Model& model) {
  RO_ASSIGN_OR_RETURN(catalog::Recipe recipe, catalog::Check(model));
  return std::make_shared<CheckedModel>(std::move(recipe));
}

CheckedModel::CheckedModel(catalog::Recipe recipe)
    : recipe_(std::move(recipe)),
      build_(std::exchange(recipe_.build, nullptr)) {}

absl::StatusOr<std::shared_ptr<const catalog::Statistics>>
CheckedModel::GetStatistics() {
  constexpr double kSmallBytes = 1 << 20;
  if (recipe_.statistics == nullptr)
    return Invalid("statistics",
                   "`statistics` is for the point processes, ising, potts and "
                   "lattice-gas; leave it out");
  const std::lock_guard lock(mutex_);
  std::shared_ptr<const catalog::Statistics> statistics = statistics_.lock();
  if (statistics == nullptr)
    statistics_ = statistics =
        std::make_shared<const catalog::Statistics>(recipe_.statistics());
  if (recipe_.answer_bytes < kSmallBytes) small_statistics_ = statistics;
  return statistics;
}

absl::StatusOr<std::shared_ptr<const catalog::Plan>> CheckedModel::PlanFor(
    const catalog::PlanOptions& options, entropy::Waiter& waiter) {
  {
    const std::lock_guard lock(mutex_);
    if (last_plan_ != nullptr && last_options_ == options) return last_plan_;
    if (planner_ == nullptr) planner_ = build_();
    build_ = nullptr;  // It may hold a large input.
  }
  RO_ASSIGN_OR_RETURN(catalog::Plan plan, planner_->Prepare(options, waiter));
  const std::lock_guard lock(mutex_);
  table_bytes_ = std::max<double>(table_bytes_, plan.table_bytes);
  last_plan_ = std::make_shared<const catalog::Plan>(std::move(plan));
  last_options_ = options;
  return last_plan_;
}

ModelCache::Key ModelCache::KeyOf(const v1::Model& model) {
  const versions::QuietProtobuf quiet;
  if (model.ByteSizeLong() < kLeastBytesToStream) {
    const std::string message = model.SerializeAsString();
    return entropy::Sha256(message.data(), message.size());
  }
  HashingStream stream;
  {
    google::protobuf::io::CopyingOutputStreamAdaptor adaptor(&stream);
    std::ignore = model.SerializeToZeroCopyStream(&adaptor);
  }
  return stream.hash.Finish();
}

std::shared_ptr<CheckedModel> ModelCache::Find(const Key& key) {
  const std::lock_guard lock(mutex_);
  return Touch(key);
}

std::shared_ptr<CheckedModel> ModelCache::Add(
    const Key& key, std::shared_ptr<CheckedModel> model) {
  const std::lock_guard lock(mutex_);
  if (auto found = Touch(key)) return found;
  entries_.push_front({key, model});
  Evict();
  return model;
}

void ModelCache::Trim() {
  const std::lock_guard lock(mutex_);
  Evict();
}

size_t ModelCache::size() const {
  const std::lock_guard lock(mutex_);
  return entries_.size();
}

void ModelCache::SetLimits(size_t max_models, double max_bytes) {
  const std::lock_guard lock(mutex_);
  max_models_ = max_models;
  max_bytes_ = max_bytes;
  Evict();
}

std::shared_ptr<CheckedModel> ModelCache::Touch(const Key& key) {
  const auto entry = std::ranges::find_if(
      entries_, [&](const Entry& other) { return other.key == key; });
  if (entry == entries_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, entry);
  return entry->model;
}

void ModelCache::Evict() {
  size_t models = 0;
  double bytes = 0;
  entries_.remove_if([&](const Entry& entry) {
    const double own = entry.model->bytes();
    if (models == max_models_ || bytes + own > max_bytes_) return true;
    ++models;
    bytes += own;
    return false;
  });
}

}  // namespace readonce::workers
