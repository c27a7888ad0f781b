// Methods that build tables once, and then draw each sample directly. Their
// cost follows from a layout, which is found first, so nothing large is
// allocated before the limits have passed it.
#ifndef READONCE_DAEMON_CATALOG_TABLES_H_
#define READONCE_DAEMON_CATALOG_TABLES_H_

#include <functional>
#include <memory>
#include <optional>

#include "daemon/catalog/chooser.h"
#include "daemon/catalog/method.h"

namespace readonce::catalog {

// Fills an empty sample. It serves many lanes at once.
using DrawFromTables = std::function<void(entropy::BitStream&, v1::Sample&)>;

// The size and cost of some tables, and how to build them. The stream that
// `build` and `lay_out` get gives no bit. It is there to be charged for work,
// which lets a request be cancelled.
struct TableLayout {
  double bytes = 0;
  double work = 0;
  double work_per_sample = 0;
  double bits_per_sample = 0;  // At most.
  std::function<DrawFromTables(entropy::BitStream&)> build = nullptr;
  // Some tables also give the logarithm of their law's total weight, at about
  // the cost of building them.
  std::function<double(entropy::BitStream&)> count = nullptr;
};
struct TableMethod {
  Method::Info info;
  // Lower bounds that are known at once, on the work of finding the layout and
  // building the tables, and on that of a sample.
  double least_work = 0;
  double least_work_per_sample = 0;
  // Empty if the tables would take more than so many bytes.
  std::function<std::optional<TableLayout>(double most_bytes,
                                           entropy::BitStream&)>
      lay_out = nullptr;
};

// Runs `work` on a stream that is there only to be charged.
absl::Status WithoutBits(double budget, entropy::Waiter& waiter,
                         const std::function<void(entropy::BitStream&)>& work);

// With `is_named`, the request asks for this method, and a refusal says to
// leave that out.
Candidate ByTables(TableMethod method, bool is_named);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_TABLES_H_
