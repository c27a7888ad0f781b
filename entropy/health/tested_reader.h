// A reader that holds bytes back until their block has passed the health tests.
// The first release waits for kStartUpBytes. After a failure nothing more comes
// out.
#ifndef READONCE_ENTROPY_HEALTH_TESTED_READER_H_
#define READONCE_ENTROPY_HEALTH_TESTED_READER_H_

#include <memory>
#include <vector>

#include "entropy/byte_reader.h"
#include "entropy/health/monitor.h"
#include "entropy/source_record.h"

namespace readonce::entropy {

class TestedReader final : public PieceReader {
 public:
  // SP 800-90B's start-up test asks for 1,024 samples.
  static constexpr size_t kStartUpBytes = 1024;

  // An input that ends within the start-up test gives nothing, unless it is
  // `whole`: a capture, or what has passed such a test already. `shared` is
  // for the HealthMonitor.
  TestedReader(std::unique_ptr<ByteReader> input, Claim claim,
               RepeatFinder::Depth depth, std::shared_ptr<SourceRecord> record,
               bool whole = true,
               std::shared_ptr<PatternTests> shared = nullptr);
  // Files the findings in the record.
  ~TestedReader() override;

  const HealthMonitor& monitor() const { return monitor_; }
  uint64_t tested_bytes() const { return tested_bytes_; }

 private:
  absl::StatusOr<bool> NextPiece(std::vector<uint8_t>& piece, size_t wanted,
                                 Waiter& waiter) override;
  void FileFindings();

  std::unique_ptr<ByteReader> input_;
  HealthMonitor monitor_;
  std::shared_ptr<SourceRecord> record_;
  const bool whole_;
  uint64_t tested_bytes_ = 0;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_TESTED_READER_H_
