// Converts between the entropy layer, which knows no Protobuf, and the API's
// messages and errors.
#ifndef READONCE_DAEMON_WORKERS_SOURCE_STATUS_H_
#define READONCE_DAEMON_WORKERS_SOURCE_STATUS_H_

#include "absl/status/status.h"
#include "entropy/source.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

v1::SourceStatus StatusOf(const entropy::Source& source);

entropy::SourceClass FromMessage(v1::SourceClass source_class);

// Returns a source's failure with the reason and the status code that the API
// promises for it.
absl::Status AsEntropyError(const absl::Status& status);

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_SOURCE_STATUS_H_
