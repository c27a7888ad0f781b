#include "daemon/cftp/gap_watch.h"

#include <algorithm>
#include <utility>

#include "entropy/bit_stream.h"

namespace readonce::cftp {
namespace {

// Measuring a gap can cost as much as a step, so tiny steps share a report.
constexpr double kWorkBetweenReports = 2e3;
// A run is hopeless if even the straight line needs this many budgets.
constexpr double kHopelessBudgets = 2;
// A run always gets this share of its budget. So a request that was refused
// wrongly can be had with a larger one.
constexpr double kLeastShare = 1.0 / 64;
// Bounds that are not closing may yet meet by luck, if the gap often falls far
// below its mean. A small gap needs less of a fall, since it takes only a few
// sites to tip a small system from one phase into another.
constexpr double kLuckyFall = 0.5;
constexpr double kSmallGap = 256;
constexpr double kLuckyFallOfASmallGap = 0.15;

}  // namespace

void GapWatch::Report(double work, double gap) {
  next_report_ = work + kWorkBetweenReports;
  later_.sum_of_work += work;
  later_.sum_of_gaps += gap;
  ++later_.reports;
  least_gap_ = std::min(least_gap_, gap);
  if (work < stretch_end_) return;
  if (earlier_.reports > 0) Judge(work);
  earlier_ = std::exchange(later_, {});
  least_gap_ = HUGE_VAL;
  stretch_end_ = 2 * work;
}

void GapWatch::Judge(double work) {
  const double gap = later_.gap();
  if (least_gap_ <=
      gap * (1 - (gap <= kSmallGap ? kLuckyFallOfASmallGap : kLuckyFall)))
    return;
  const double fall = earlier_.gap() - gap;
  const double least_work =
      fall > 0 ? work + gap / fall * (later_.work() - earlier_.work())
               : HUGE_VAL;
  hopeless_below_ =
      std::max(hopeless_below_,
               std::min(least_work / kHopelessBudgets, work / kLeastShare));
  if (budget_ < hopeless_below_)
    throw entropy::Interrupted(absl::OutOfRangeError("the run is hopeless"));
}

}  // namespace readonce::cftp
