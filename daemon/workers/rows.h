// The models of a request's `each`: one for each row of a table of parameters.
// Each row gets a plan of its own, from its model alone, before a bit of its
// sample is read.
#ifndef READONCE_DAEMON_WORKERS_ROWS_H_
#define READONCE_DAEMON_WORKERS_ROWS_H_

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/plan.h"
#include "daemon/catalog/statistics.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

class Rows {
 public:
  using Columns = google::protobuf::RepeatedPtrField<v1::Column>;

  // What one lane needs to draw one row.
  struct Ready {
    std::unique_ptr<catalog::Planner> planner;
    catalog::Plan plan;
    std::optional<catalog::Statistics> statistics;
  };
  // What every row must keep to.
  struct Terms {
    catalog::PlanOptions options;
    bool wants_statistics = false;
    v1::Layout layout = {};  // The stream's.
    double most_bytes = 0;   // For one row, with its lane.
  };

  // Checks the columns' names and lengths.
  static absl::StatusOr<Rows> Check(v1::Model model, Columns columns);

  uint64_t size() const { return columns_[0].numbers_size(); }
  absl::StatusOr<v1::Model> ModelOf(uint64_t row) const;
  // Checks the rows in which some column is least or greatest, so that a number
  // out of range is refused before any sample is made. Returns the most memory
  // that one of them takes.
  absl::StatusOr<double> CheckExtremes() const;
  // Thread-safe. An error names the row.
  absl::StatusOr<Ready> Prepare(uint64_t row, const Terms& terms,
                                entropy::Waiter& waiter) const;

 private:
  Rows(v1::Model model, Columns columns)
      : model_(std::move(model)), columns_(std::move(columns)) {}
  absl::Status InRow(uint64_t row, const absl::Status& error) const;

  v1::Model model_;
  Columns columns_;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_ROWS_H_
