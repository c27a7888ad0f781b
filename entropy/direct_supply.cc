// The Supply for a source that never blocks, such as RDRAND. Each lane reads it
// on its own core, with no lock, and also on a second if that is free.
#include <algorithm>
#include <array>
#include <system_error>
#include <utility>
#include <vector>

#include "entropy/cores.h"
#include "entropy/read_ahead.h"
#include "entropy/status_macros.h"
#include "entropy/supply.h"

namespace readonce::entropy {
namespace {

// The start-up test reads pieces of these sizes, in bytes. All of the first
// goes through the slow pattern tests. The others show the source's speed.
constexpr std::array<size_t, 4> kStartUpPieces = {16 << 10, 4096, 4096, 4096};
constexpr size_t kMaxIdleReaders = 64;
// A tap considers reading ahead after each so many batches, which take RDRAND
// about five milliseconds. A shorter stream would not repay a thread.
constexpr uint64_t kBatchesAReview = 256;

class DirectSupply final : public Supply {
 public:
  explicit DirectSupply(Setup setup) : Supply(std::move(setup)) {}

  absl::Status Start(Waiter& waiter) override {
    if (started() || !status().ok()) return status();
    // Readers that race here each run the test, which does no harm.
    const absl::Status tested = TestAtStartUp(waiter);
    if (!tested.ok()) return Fail(tested);
    MarkStarted();
    return status();
  }

  std::unique_ptr<Tap> NewTap(const std::string& /*label*/) override {
    return std::make_unique<DirectTap>(
        std::static_pointer_cast<DirectSupply>(shared_from_this()));
  }

  void Stop() override {
    const std::lock_guard lock(mutex_);
    idle_.clear();
  }

 private:
  class DirectTap final : public Tap {
   public:
    explicit DirectTap(std::shared_ptr<DirectSupply> supply)
        : supply_(std::move(supply)) {
      ++supply_->taps_;
    }
    ~DirectTap() override {
      ahead_ = nullptr;
      --supply_->taps_;
      for (auto* const reader : {&second_reader_, &reader_}) {
        if (*reader != nullptr) supply_->Return(std::move(*reader));
      }
    }

    absl::StatusOr<size_t> Read(std::span<uint64_t> words,
                                Waiter& waiter) override {
      const std::span bytes(reinterpret_cast<uint8_t*>(words.data()),
                            words.size_bytes());
      const bool is_batch = bytes.size() == ReadAhead::kBatchBytes;
      if (is_batch && ++batches_ % kBatchesAReview == 0) Review();
      if (!is_batch || ahead_ == nullptr ||
          !ahead_->Take(bytes.first<ReadAhead::kBatchBytes>()))
        RO_RETURN_IF_ERROR(Fill(reader_, bytes, waiter));
      RO_RETURN_IF_ERROR(supply_->status());
      supply_->CountDelivered(bytes.size());
      return words.size();
    }

    absl::Status ConfirmHealth() const override {
      return supply_->ConfirmHealth();
    }
    absl::Status Vouch() const override { return ConfirmHealth(); }

   private:
    // Reads ahead for as long as every tap could have two cores.
    void Review() {
      if (std::cmp_greater(2 * supply_->taps_, UsableCores())) {
        ahead_ = nullptr;
      } else if (ahead_ == nullptr) {
        try {
          ahead_ = std::make_unique<ReadAhead>(
              [this](std::span<uint8_t> bytes, Waiter& waiter) {
                // A reader that throws is in no state to be used again.
                std::unique_ptr<ByteReader> reader = std::move(second_reader_);
                const bool is_filled = Fill(reader, bytes, waiter).ok();
                second_reader_ = std::move(reader);
                return is_filled;
              });
        } catch (const std::system_error&) {
          // With no thread to be had, the lane goes on reading for itself.
        }
      }
    }

    // A failure stops the whole supply, whichever thread finds it.
    absl::Status Fill(std::unique_ptr<ByteReader>& reader,
                      std::span<uint8_t> bytes, Waiter& waiter) {
      absl::Status status = [&]() -> absl::Status {
        RO_RETURN_IF_ERROR(supply_->status());
        if (reader == nullptr) {
          RO_ASSIGN_OR_RETURN(reader, supply_->Borrow(waiter));
        }
        RO_ASSIGN_OR_RETURN(const size_t filled,
                            ReadFully(*reader, bytes, waiter));
        return filled < bytes.size() ? absl::UnavailableError("it has ended")
                                     : absl::OkStatus();
      }();
      if (status.ok()) return status;
      reader = nullptr;
      return supply_->Fail(status);
    }

    std::shared_ptr<DirectSupply> supply_;
    std::unique_ptr<ByteReader> reader_;
    uint64_t batches_ = 0;
    // While there is a thread that reads ahead, this reader is its own.
    std::unique_ptr<ByteReader> second_reader_;
    std::unique_ptr<ReadAhead> ahead_;
  };

  absl::Status TestAtStartUp(Waiter& waiter) {
    RO_ASSIGN_OR_RETURN(std::unique_ptr<ByteReader> reader,
                        OpenOnProbation(waiter));
    double speed = 0;
    for (const size_t bytes : kStartUpPieces) {
      const auto start = Clock::now();
      RO_RETURN_IF_ERROR(Discard(*reader, bytes, waiter).status());
      speed = std::max(speed, static_cast<double>(bytes) / SecondsSince(start));
    }
    record()->Update(
        [&](SourceRecord::Facts& facts) { facts.bytes_per_second = speed; });
    Return(std::move(reader));
    return absl::OkStatus();
  }

  // Readers pass from tap to tap, so that their health tests go on gathering
  // evidence however short the subscriptions are.
  ReaderOr Borrow(Waiter& waiter) {
    {
      const std::lock_guard lock(mutex_);
      if (!idle_.empty()) {
        std::unique_ptr<ByteReader> reader = std::move(idle_.back());
        idle_.pop_back();
        return reader;
      }
    }
    return driver().open(record(), waiter);
  }

  void Return(std::unique_ptr<ByteReader> reader) {
    const std::lock_guard lock(mutex_);
    if (status().ok() && idle_.size() < kMaxIdleReaders) {
      idle_.push_back(std::move(reader));
    }
  }

  std::atomic<int> taps_ = 0;
  std::mutex mutex_;
  std::vector<std::unique_ptr<ByteReader>> idle_;
};

}  // namespace

std::shared_ptr<Supply> NewDirectSupply(Supply::Setup setup) {
  return std::make_shared<DirectSupply>(std::move(setup));
}

}  // namespace readonce::entropy
