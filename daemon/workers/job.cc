#include "daemon/workers/job.h"

#include <cmath>

#include "absl/strings/str_format.h"
#include "daemon/catalog/failure.h"
#include "daemon/workers/source_status.h"

namespace readonce::workers {
namespace {

std::string Shortfall(const Job& job, uint64_t samples) {
  const double bits = job.plan->bits_per_sample;
  const double bytes =
      (std::isfinite(bits) ? bits / 8 : 0) *
      (job.supply != nullptr ? job.supply->facts().bytes_per_output_byte : 1);
  if (job.count == kForever) {
    return absl::StrFormat(
        "; %d samples were made, and each further one needs about %.0f more "
        "bytes",
        samples, std::ceil(bytes));
  }
  // A new stream's lanes each spend a sample's worth before their first.
  const auto rest =
      static_cast<double>(job.count - samples + job.header.lanes());
  return absl::StrFormat(
      "; %d of %d samples were made, and the rest would need about %.0f more "
      "bytes",
      samples, job.count, std::ceil(rest * bytes));
}

}  // namespace

void BeginReceipt(Job& job, Recorder::Sink sink) {
  if (job.opening == nullptr) return;
  *job.opening->mutable_header() = job.header;
  job.opening->mutable_header()->clear_model();
  job.recorder = std::make_shared<Recorder>(*job.opening, std::move(sink));
  job.opening = nullptr;
}

absl::Status Explain(const Job& job, const absl::Status& failure,
                     uint64_t samples) {
  if (failure.GetPayload(kFailurePayload)) return failure;
  if (absl::IsOutOfRange(failure)) {
    return Fail(v1::Failure::REASON_BUDGET_SPENT, "budget", failure.message(),
                "; ", job.plan->advice);
  }
  if (!absl::IsResourceExhausted(failure)) return AsEntropyError(failure);
  return WithContext("", AsEntropyError(failure), Shortfall(job, samples));
}

}  // namespace readonce::workers
