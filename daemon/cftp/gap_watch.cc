#include "daemon/cftp/gap_watch.h"

#include <algorithm>
#include <utility>

#include "entropy/bit_stream.h"

namespace readonce::cftp {
namespace {

// Measuring a gap can cost more than a step, so a stretch has at most this many
// reports.
constexpr double kMostReports = 4096;
// A run is hopeless if even the straight line needs this many budgets.
constexpr double kHopelessBudgets = 2;
// A run always gets this share of its budget. So a request that was refused
// wrongly can be had with a larger one.
constexpr double kLeastShare = 1.0 / 64;

// Bounds that are not closing may yet meet by luck. The sign of that is a dip:
// how far the gap falls below its mean, as a share of it. Returns the share of
// the budget that a run with such a dip gets.
double PatienceAt(double dip, double gap, bool has_phases) {
  // Bounds in two phases meet once one bound tips over. Near a critical point,
  // or in a small system, that comes after dips of a few percent.
  if (has_phases) return dip < 0.01 ? kLeastShare : (dip < 0.04 ? 1.0 / 8 : 1);
  constexpr double kSmallGap = 256;
  return dip < (gap <= kSmallGap ? 0.15 : 0.5) ? kLeastShare : 1;
}

}  // namespace

void GapWatch::Report(double work, double gap, bool has_phases) {
  next_report_ = work + work / kMostReports;
  later_.sum_of_work += work;
  later_.sum_of_gaps += gap;
  ++later_.reports;
  least_gap_ = std::min(least_gap_, gap);
  if (work < stretch_end_) return;
  if (earlier_.reports > 0) Judge(work, has_phases);
  earlier_ = std::exchange(later_, {});
  least_gap_ = HUGE_VAL;
  stretch_end_ = 2 * work;
}

void GapWatch::Judge(double work, bool has_phases) {
  const double gap = later_.gap();
  const double patience = PatienceAt(1 - least_gap_ / gap, gap, has_phases);
  const double fall = earlier_.gap() - gap;
  const double least_work =
      fall > 0 ? work + gap / fall * (later_.work() - earlier_.work())
               : HUGE_VAL;
  hopeless_below_ =
      std::max(hopeless_below_,
               std::min(least_work / kHopelessBudgets, work / patience));
  if (budget_ < hopeless_below_)
    throw entropy::Interrupted(absl::OutOfRangeError("the run is hopeless"));
}

}  // namespace readonce::cftp
