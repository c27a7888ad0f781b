// Turns packed samples into the Batches that every client takes.
#ifndef READONCE_DAEMON_WORKERS_BATCHER_H_
#define READONCE_DAEMON_WORKERS_BATCHER_H_

#include <algorithm>
#include <utility>

#include "daemon/catalog/packing.h"

namespace readonce::workers {

class Batcher {
 public:
  // A sample that is larger than this as a message is sent in parts, since
  // stock clients refuse 4 MiB.
  static constexpr size_t kPartBytes = 1 << 20;

  explicit Batcher(Packing packing) : packing_(packing) {}

  // A large sample is always packed by itself.
  bool IsLarge(const v1::Packed& samples) const {
    return samples.count() == 1 && packing_.ItemsAt(samples, {}) > ItemsAPart();
  }

  // Call this only while nothing is held.
  void Hold(v1::Packed samples) { held_ = std::move(samples); }
  const v1::Packed& held() const { return held_; }

  // Gives all that is held, or the next part of a large sample.
  void Take(v1::Batch& batch) {
    batch.Clear();
    if (IsLarge(held_)) {
      const size_t left = packing_.ItemsAt(held_, {}) - items_sent_;
      const size_t items = std::min(left, ItemsAPart());
      v1::Sample& part = *batch.add_samples();
      packing_.ReadItems(
          held_.data().data() + items_sent_ * packing_.item_bytes(),
          static_cast<int>(items), part);
      part.set_index(held_.first_index());
      part.set_continues(items < left);
      items_sent_ = items < left ? items_sent_ + items : 0;
      if (items < left) return;
    } else {
      for (Packing::Cursor at; at.sample < held_.count();)
        packing_.Read(held_, at, *batch.add_samples());
    }
    v1::Packed().Swap(&held_);
  }

 private:
  // In a message, a small integer takes four bytes too.
  size_t ItemsAPart() const {
    return kPartBytes / std::max<size_t>(packing_.item_bytes(), 4);
  }

  const Packing packing_;
  v1::Packed held_;
  size_t items_sent_ = 0;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_BATCHER_H_
