#include "entropy/captures/capture_reader.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

// Each reservation is a quarter of what the run has read so far, within these
// limits in bytes. One reservation is the most that a crash can waste.
constexpr uint64_t kLeastReservation = 4 << 10;
constexpr uint64_t kMostReservation = 16 << 20;

class CaptureReader final : public ByteReader {
 public:
  // `unspent` has an entry for each capture. With no ledger, it is a replay.
  CaptureReader(std::vector<Capture> captures, std::vector<uint64_t> unspent,
                std::optional<Ledger> ledger,
                std::shared_ptr<SourceRecord> record)
      : captures_(std::move(captures)),
        unspent_(std::move(unspent)),
        ledger_(std::move(ledger)),
        record_(std::move(record)) {}

  ~CaptureReader() override {
    if (!ledger_ || reserved_.begin == reserved_.end) return;
    // If this fails the bytes stay spent, which is safe.
    ThreadWaiter hurried;
    hurried.Cancel();
    ledger_->GiveBack(captures_[current_].identity(), reserved_, hurried)
        .IgnoreError();
  }

  absl::StatusOr<size_t> Read(std::span<uint8_t> bytes,
                              Waiter& waiter) override {
    while (reserved_.begin == reserved_.end) {
      if (current_ == captures_.size()) return 0;
      RO_RETURN_IF_ERROR(Reserve(waiter));
    }
    const Capture& capture = captures_[current_];
    if (decoded_ == nullptr) {
      RO_ASSIGN_OR_RETURN(decoded_, capture.Open(waiter));
      position_ = 0;
    }
    RO_RETURN_IF_ERROR(
        Discard(*decoded_, reserved_.begin - position_, waiter).status());
    const size_t wanted =
        std::min<uint64_t>(bytes.size(), reserved_.end - reserved_.begin);
    RO_ASSIGN_OR_RETURN(const size_t count,
                        decoded_->Read(bytes.first(wanted), waiter));
    position_ = reserved_.begin += count;
    read_ += count;
    SetUnspent(capture.identity().length - position_);
    return count;
  }

 private:
  // Reserves more of the current capture, or moves on to the next.
  absl::Status Reserve(Waiter& waiter) {
    const CaptureIdentity& identity = captures_[current_].identity();
    if (ledger_ && unspent_[current_] > 0) {
      const uint64_t bytes =
          std::clamp(read_ / 4, kLeastReservation, kMostReservation);
      RO_ASSIGN_OR_RETURN(const ByteRange range,
                          ledger_->Reserve(identity, bytes, waiter));
      if (range.begin < identity.length - unspent_[current_] &&
          decoded_ != nullptr) {
        return absl::FailedPreconditionError(
            "the ledger has gone backwards; was it replaced by an older copy?");
      }
      reserved_ = range;
    } else {
      reserved_ = {identity.length - unspent_[current_], identity.length};
    }
    if (reserved_.begin == reserved_.end) {
      SetUnspent(0);
      decoded_ = nullptr;
      ++current_;
    }
    return absl::OkStatus();
  }

  void SetUnspent(uint64_t bytes) {
    record_->Update([&](SourceRecord::Facts& facts) {
      facts.remaining_bytes =
          facts.remaining_bytes.value_or(0) - unspent_[current_] + bytes;
    });
    unspent_[current_] = bytes;
  }

  const std::vector<Capture> captures_;
  std::vector<uint64_t> unspent_;
  const std::optional<Ledger> ledger_;
  const std::shared_ptr<SourceRecord> record_;
  size_t current_ = 0;
  std::unique_ptr<ByteReader> decoded_;
  uint64_t position_ = 0;  // How many bytes `decoded_` has given.
  ByteRange reserved_;     // These bytes are reserved, and not yet read.
  uint64_t read_ = 0;
};

}  // namespace

ReaderOr OpenCaptures(const CaptureOptions& options,
                      const std::shared_ptr<SourceRecord>& record,
                      Waiter& waiter) {
  std::optional<Ledger> ledger;
  LedgerEntries entries;
  if (options.state_dir) {
    ledger.emplace(*options.state_dir);
    RO_ASSIGN_OR_RETURN(entries, ledger->Read());
  } else {
    record->Note("a replay: these samples are not fresh");
  }
  RO_ASSIGN_OR_RETURN(std::vector<Capture> captures,
                      Capture::CheckAll(options, record, waiter));

  std::vector<uint64_t> unspent;
  uint64_t total = 0;
  for (const Capture& capture : captures) {
    const CaptureIdentity& identity = capture.identity();
    RO_ASSIGN_OR_RETURN(const uint64_t spent, Ledger::Spent(entries, identity));
    // The capture joins this copy of the ledger, so that the files of a folder
    // are checked for overlap with each other too.
    LedgerEntry& entry = entries[identity.id];
    entry.landmarks.insert(identity.landmarks.begin(),
                           identity.landmarks.end());
    entry.name = identity.name;
    unspent.push_back(identity.length - spent);
    total += identity.length;
  }
  const uint64_t remaining =
      std::accumulate(unspent.begin(), unspent.end(), uint64_t{0});
  record->Update([&](SourceRecord::Facts& facts) {
    facts.total_bytes = total;
    facts.remaining_bytes = remaining;
  });
  if (remaining == 0) {
    return absl::ResourceExhaustedError(absl::StrCat(
        "it is exhausted: the ledger has all ", total, " bytes as spent"));
  }
  return options.conditioning.Apply(
      std::make_unique<CaptureReader>(std::move(captures), std::move(unspent),
                                      std::move(ledger), record),
      record);
}

}  // namespace readonce::entropy
