// Watches how a pilot run's bounds shrink, so that a hopeless run can be given
// up long before its budget is spent. Lanes are never watched, so no law
// depends on this.
//
// The gap is a model's own measure of how far its bounds are from meeting, such
// as the number of unsure sites. As a rule it falls ever more slowly. A
// straight line through its recent values then reaches 0 sooner than the gap
// itself will.
#ifndef READONCE_DAEMON_CFTP_GAP_WATCH_H_
#define READONCE_DAEMON_CFTP_GAP_WATCH_H_

#include <cmath>
#include <cstdint>

namespace readonce::cftp {

class GapWatch {
 public:
  explicit GapWatch(double budget) : budget_(budget) {}

  // Whether a run that has done this much work should call Report().
  bool IsDue(double work) const { return work >= next_report_; }
  // Throws entropy::Interrupted if the run is hopeless within the budget.
  // `has_phases` is false only for a chain whose bounds stall because doubt
  // spreads faster than it dies, and not because they lie in different phases.
  void Report(double work, double gap, bool has_phases);

  // The run so far would have been given up under any budget below this, and
  // under no other.
  double hopeless_below() const { return hopeless_below_; }

 private:
  // The reports from one stretch of the run. Each stretch is as long as all
  // that went before it.
  struct Stretch {
    double work() const { return sum_of_work / reports; }
    double gap() const { return sum_of_gaps / reports; }

    double sum_of_work = 0;
    double sum_of_gaps = 0;
    double reports = 0;
  };
  // The first stretch begins after this much work, so quick runs are never
  // slowed, and the first verdict comes after four times as much.
  static constexpr double kUnwatchedWork = 5e7;

  void Judge(double work, bool has_phases);

  const double budget_;
  double next_report_ = kUnwatchedWork;
  double stretch_end_ = 2 * kUnwatchedWork;
  Stretch earlier_;
  Stretch later_;
  double least_gap_ = HUGE_VAL;  // In the later stretch.
  double hopeless_below_ = 0;
};

}  // namespace readonce::cftp

#endif  // READONCE_DAEMON_CFTP_GAP_WATCH_H_
