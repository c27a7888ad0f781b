#include "entropy/supply.h"

#include "absl/strings/str_cat.h"
#include "entropy/seeded_tap.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

class SeededSupply final : public Supply {
 public:
  explicit SeededSupply(Setup setup) : Supply(std::move(setup)) {
    MarkStarted();
  }

  absl::Status Start(Waiter& /*waiter*/) override { return absl::OkStatus(); }
  std::unique_ptr<Tap> NewTap(const std::string& label) override {
    return NewSeededTap(absl::StrCat("readonce ", driver().name, " ", label));
  }
};

}  // namespace

absl::Status Supply::status() const {
  return failed_ ? failure_ : absl::OkStatus();
}

absl::Status Supply::ConfirmHealth() const {
  return failed_ && absl::IsDataLoss(failure_) ? failure_ : absl::OkStatus();
}

SourceRecord::Facts Supply::facts() const {
  SourceRecord::Facts facts = record_->facts();
  facts.delivered_bytes = delivered_bytes_;
  return facts;
}

absl::Status Supply::Fail(const absl::Status& cause) {
  if (absl::IsCancelled(cause)) return cause;
  {
    const std::lock_guard lock(failure_mutex_);
    if (failed_) return failure_;
    failure_ = absl::Status(cause.code(), absl::StrCat("source ", driver().name,
                                                       ": ", cause.message()));
    failed_ = true;
  }
  if (setup_.on_failure) setup_.on_failure();
  return failure_;
}

ReaderOr Supply::OpenOnProbation(Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(std::unique_ptr<ByteReader> reader,
                      driver().open(record_, waiter));
  RO_RETURN_IF_ERROR(Discard(*reader, setup_.probation_bytes, waiter).status());
  return reader;
}

std::shared_ptr<Supply> NewSeededSupply(Supply::Setup setup) {
  return std::make_shared<SeededSupply>(std::move(setup));
}

}  // namespace readonce::entropy
