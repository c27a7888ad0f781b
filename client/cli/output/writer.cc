#include "client/cli/output/writer.h"

#include "client/cli/output/writers.h"

namespace readonce::cli {
namespace {

constexpr size_t kFlushBytes = 1 << 20;

class NullWriter final : public Writer {
 public:
  using Writer::Writer;

 private:
  void Append(const v1::Sample& /*sample*/, std::string& /*records*/) override {
  }
};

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

std::unique_ptr<Writer> NewNullWriter(const Subject& subject,
                                      Destination& destination) {
  return std::make_unique<NullWriter>(subject, destination);
}

}  // namespace readonce::cli
