// The Supply for a source that never blocks, such as RDRAND. Each lane reads it
// on its own core, with no lock.
#include <algorithm>
#include <array>
#include <vector>

#include "entropy/status_macros.h"
#include "entropy/supply.h"

namespace readonce::entropy {
namespace {

// The start-up test reads pieces of these sizes, in bytes. All of the first
// goes through the slow pattern tests. The others show the source's speed.
constexpr std::array<size_t, 4> kStartUpPieces = {16 << 10, 4096, 4096, 4096};
constexpr size_t kMaxIdleReaders = 64;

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
        : supply_(std::move(supply)) {}
    ~DirectTap() override {
      if (reader_ != nullptr) supply_->Return(std::move(reader_));
    }

    absl::StatusOr<size_t> Read(std::span<uint64_t> words,
                                Waiter& waiter) override {
      const absl::Status status =
          Fill({reinterpret_cast<uint8_t*>(words.data()), words.size_bytes()},
               waiter);
      if (status.ok()) return words.size();
      reader_ = nullptr;
      return supply_->Fail(status);
    }

    absl::Status ConfirmHealth() const override {
      return supply_->ConfirmHealth();
    }
    absl::Status Vouch() const override { return ConfirmHealth(); }

   private:
    absl::Status Fill(std::span<uint8_t> bytes, Waiter& waiter) {
      RO_RETURN_IF_ERROR(supply_->status());
      if (reader_ == nullptr) {
        RO_ASSIGN_OR_RETURN(reader_, supply_->Borrow(waiter));
      }
      RO_ASSIGN_OR_RETURN(const size_t filled,
                          ReadFully(*reader_, bytes, waiter));
      if (filled < bytes.size()) return absl::UnavailableError("it has ended");
      supply_->CountDelivered(filled);
      return absl::OkStatus();
    }

    std::shared_ptr<DirectSupply> supply_;
    std::unique_ptr<ByteReader> reader_;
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

  std::mutex mutex_;
  std::vector<std::unique_ptr<ByteReader>> idle_;
};

}  // namespace

std::shared_ptr<Supply> NewDirectSupply(Supply::Setup setup) {
  return std::make_shared<DirectSupply>(std::move(setup));
}

}  // namespace readonce::entropy
