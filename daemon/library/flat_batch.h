// Owns the flat arrays that a readonce_batch points to, and fills them from
// samples.
#ifndef READONCE_DAEMON_LIBRARY_FLAT_BATCH_H_
#define READONCE_DAEMON_LIBRARY_FLAT_BATCH_H_

#include <cstdint>
#include <vector>

#include "daemon/library/readonce.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::library {

class FlatBatch {
 public:
  void Clear() {
    offsets_.assign(1, 0);
    for (auto* doubles : {&x_, &y_, &z_, &reals_}) doubles->clear();
    mark_.clear();
    values_.clear();
  }

  void Add(const v1::Sample& sample) {
    const auto append = [](const auto& list, auto& all) {
      all.insert(all.end(), list.begin(), list.end());
    };
    append(sample.x(), x_);
    append(sample.y(), y_);
    append(sample.z(), z_);
    append(sample.mark(), mark_);
    append(sample.values(), values_);
    append(sample.reals(), reals_);
    // A sample uses just one of the three.
    offsets_.push_back(x_.size() + values_.size() + reals_.size());
  }

  size_t count() const { return offsets_.size() - 1; }
  size_t bytes() const {
    return 8 * (offsets_.size() + x_.size() + y_.size() + z_.size() +
                reals_.size()) +
           4 * (mark_.size() + values_.size());
  }

  // The view is valid until the batch next changes.
  const readonce_batch* View() {
    view_ = {count(),   offsets_.data(), x_.data(),      y_.data(),
             z_.data(), mark_.data(),    values_.data(), reals_.data()};
    return &view_;
  }

 private:
  std::vector<size_t> offsets_;
  std::vector<double> x_, y_, z_, reals_;
  std::vector<uint32_t> mark_;
  std::vector<int32_t> values_;
  readonce_batch view_{};
};

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_FLAT_BATCH_H_
