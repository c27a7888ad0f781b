// What the library can tell a front end without sampling: the layout of a
// model's samples, and the health of a source.
#ifndef READONCE_DAEMON_LIBRARY_QUERIES_H_
#define READONCE_DAEMON_LIBRARY_QUERIES_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/workers/limits.h"
#include "entropy/driver.h"
#include "entropy/source_record.h"
#include "readonce/v1/config.pb.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::library {

using workers::kMaxLanes;

// Checks the model, but does not build it.
absl::StatusOr<v1::Layout> LayoutOf(const v1::Model& model);

// Returns the name of a class of source, such as "hardware-seeded generator".
std::string ClassName(v1::SourceClass source_class);

// The drivers of the configured sources, in order of preference. Opens nothing.
absl::StatusOr<std::vector<entropy::Driver>> DriversOf(
    const v1::Config& config);

struct SourceCheck {
  absl::Status status;
  entropy::SourceRecord::Facts facts;
  // How much was tested, and how long that took.
  double bytes = 0;
  double seconds = 0;
};

// Runs the health tests on `bytes` of a live source, or with 0 on a second's
// worth. A capture is tested whole, and none of it is spent.
SourceCheck CheckSource(const entropy::Driver& driver, uint64_t bytes);

// Returns the model of the first row of the request's `each`.
absl::StatusOr<v1::Model> FirstModelOf(const v1::SubscribeRequest& request);

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_QUERIES_H_
