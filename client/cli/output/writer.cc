#include "client/cli/output/writer.h"

namespace readonce::cli {
namespace {

constexpr size_t kFlushBytes = 1 << 20;

}  // namespace

absl::Status Writer::Add(const v1::Sample& sample) {
  Append(sample, pending_);
  return pending_.size() >= kFlushBytes ? Flush() : absl::OkStatus();
}

absl::Status Writer::Flush() {
  absl::Status status = destination_.Write(pending_);
  pending_.clear();
  return status;
}

}  // namespace readonce::cli
