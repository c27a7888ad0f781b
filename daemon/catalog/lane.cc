#include "daemon/catalog/lane.h"

#include <cmath>

#include "daemon/catalog/points/clip.h"
#include "daemon/catalog/statistics.h"

namespace readonce::catalog {

void Lane::Draw(v1::Sample& sample) {
  for (uint64_t draws = 0; static_cast<double>(draws) < plan_.max_draws;
       ++draws) {
    sample.Clear();
    if (plan_.max_work) bits_.LimitWork(*plan_.max_work);
    const bool is_hidden =
        statistics_ != nullptr && !plan_.clip && engine_->DrawHidden(hidden_);
    if (!is_hidden) engine_->Draw(sample);
    if (plan_.clip) Clip(*plan_.clip, sample);
    // This rejects by value, and throws away all that it looked at.
    if (plan_.points && (is_hidden ? std::ssize(hidden_.points)
                                   : sample.x_size()) != *plan_.points)
      continue;
    if (statistics_ == nullptr) return;
    // A limit here would favour the samples whose statistics are quick.
    bits_.LimitWork(HUGE_VAL);
    const std::vector<double> values =
        is_hidden ? statistics_->of_hidden(hidden_, bits_)
                  : statistics_->of(sample, bits_);
    sample.Clear();
    sample.mutable_reals()->Add(values.begin(), values.end());
    return;
  }
  throw entropy::Interrupted(absl::OutOfRangeError(
      "no sample had that many points within the work budget"));
}

}  // namespace readonce::catalog
