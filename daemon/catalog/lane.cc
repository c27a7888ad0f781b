#include "daemon/catalog/lane.h"

#include "daemon/catalog/points/clip.h"

namespace readonce::catalog {

void Lane::Draw(v1::Sample& sample) {
  for (uint64_t draws = 0; static_cast<double>(draws) < plan_.max_draws;
       ++draws) {
    sample.Clear();
    if (plan_.max_work) bits_.LimitWork(*plan_.max_work);
    engine_->Draw(sample);
    if (plan_.clip) Clip(*plan_.clip, sample);
    // This rejects by value, and throws away all that it looked at.
    if (!plan_.points || sample.x_size() == *plan_.points) return;
  }
  throw entropy::Interrupted(absl::OutOfRangeError(
      "no sample had that many points within the work budget"));
}

}  // namespace readonce::catalog
