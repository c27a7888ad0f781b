#include "entropy/health/tested_reader.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {

TestedReader::TestedReader(std::unique_ptr<ByteReader> input, Claim claim,
                           RepeatFinder::Depth depth,
                           std::shared_ptr<SourceRecord> record, bool whole,
                           std::shared_ptr<PatternTests> shared)
    : input_(std::move(input)),
      monitor_(claim, depth, std::move(shared)),
      record_(std::move(record)),
      whole_(whole) {}

TestedReader::~TestedReader() { FileFindings(); }

absl::StatusOr<bool> TestedReader::NextPiece(std::vector<uint8_t>& piece,
                                             size_t wanted, Waiter& waiter) {
  const size_t least = tested_bytes_ == 0 ? kStartUpBytes : kBlockBytes;
  const size_t size = std::max(least, wanted / kBlockBytes * kBlockBytes);
  piece.resize(size);
  RO_ASSIGN_OR_RETURN(const size_t filled, ReadFully(*input_, piece, waiter));
  piece.resize(filled);
  absl::Status status;
  for (size_t i = 0; i < filled && status.ok(); i += kBlockBytes)
    status = monitor_.Test(
        std::span(piece).subspan(i, std::min(kBlockBytes, filled - i)));
  if (filled < size) status = monitor_.Finish();
  if (!status.ok()) {
    FileFindings();
    return status;
  }
  if (!whole_ && tested_bytes_ + filled < kStartUpBytes) {
    return absl::UnavailableError(
        absl::StrCat("it has ended after ", filled,
                     " bytes, and its start-up test needs ", kStartUpBytes));
  }
  tested_bytes_ += filled;
  return filled == size;
}

void TestedReader::FileFindings() {
  const std::vector<Finding> findings = monitor_.Findings();
  const auto passed = [](const std::vector<Finding>& all) {
    return std::all_of(all.begin(), all.end(),
                       [](const Finding& one) { return one.passed; });
  };
  if (tested_bytes_ == 0 && passed(findings)) return;
  record_->Update([&](SourceRecord::Facts& facts) {
    if (passed(facts.findings)) facts.findings = findings;
  });
}

}  // namespace readonce::entropy
