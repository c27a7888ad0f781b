#include "daemon/library/replay.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "daemon/library/queries.h"
#include "entropy/status_macros.h"

namespace readonce::library {
namespace {

// Gives the words that one lane spent.
class ReceiptTap final : public entropy::Tap {
 public:
  ReceiptTap(std::shared_ptr<const Receipt> receipt, uint32_t lane)
      : receipt_(std::move(receipt)), left_(receipt_->bits[lane]) {}

  absl::StatusOr<size_t> Read(std::span<uint64_t> words,
                              entropy::Waiter& /*waiter*/) override {
    for (; !left_.empty() && used_ == left_.front().bytes; used_ = 0)
      left_ = left_.subspan(1);
    if (left_.empty())
      return Invalid("receipt", "they need more bits than it holds");
    const size_t bytes =
        std::min<size_t>(words.size_bytes(), left_.front().bytes - used_);
    if (std::cmp_not_equal(
            TEMP_FAILURE_RETRY(
                pread(receipt_->file.descriptor(), words.data(), bytes,
                      static_cast<off_t>(left_.front().offset + used_))),
            bytes))
      return Invalid("receipt", "the file changed while it was read");
    used_ += bytes;
    return bytes / sizeof(uint64_t);
  }

 private:
  const std::shared_ptr<const Receipt> receipt_;
  std::span<const Receipt::Stretch> left_;
  size_t used_ = 0;  // Bytes of the first stretch.
};

void DescribeAsReplay(const Receipt& receipt, v1::Header& header) {
  const v1::Header& then = receipt.opening.header();
  header = then;
  v1::SourceInfo& source = *header.mutable_source();
  source.Clear();
  source.set_name("receipt");
  source.set_source_class(v1::SOURCE_CLASS_REPLAY);
  source.add_notes(absl::StrCat("these samples are not fresh: readonce ",
                                then.version(), " drew them from ",
                                then.source().name(), " (",
                                ClassName(then.source().source_class()), ")"));
  if (receipt.closing.value_or(0) != 0)
    header.add_notes(absl::StrCat(
        "that run ",
        receipt.closing == v1::Failure::REASON_CANCELLED ? "was stopped"
                                                         : "failed",
        " after ", receipt.samples(),
        receipt.samples() == 1 ? " sample" : " samples"));
}

}  // namespace

absl::StatusOr<workers::Job> Replay::Prepare(workers::Dispatcher& dispatcher,
                                             entropy::Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(receipt_, Receipt::Open(path_, waiter));
  RO_RETURN_IF_ERROR(CheckExpected());
  const v1::Header& then = receipt_->opening.header();
  absl::StatusOr<workers::Job> job =
      dispatcher.PrepareAgain(receipt_->opening, waiter);
  if (!job.ok()) return CannotRecompute(job.status());
  if (job->header.method() != then.method() ||
      job->header.block_length() != then.block_length() ||
      job->header.lanes() != then.lanes() ||
      job->header.layout().dimensions() != then.layout().dimensions() ||
      !std::ranges::equal(job->header.layout().shape(), then.layout().shape()))
    return CannotRecompute(Invalid("receipt", "it has another plan for them"));
  job->count = receipt_->samples();
  job->replayed_tap = [receipt = receipt_](uint32_t lane) {
    return std::make_unique<ReceiptTap>(receipt, lane);
  };
  DescribeAsReplay(*receipt_, job->header);
  if (const std::string& warning =
          receipt_->opening.request().recording().warning();
      !warning.empty() && !expected_)
    job->header.add_warnings(warning);
  packing_ = receipt_->packing();
  return job;
}

absl::Status Replay::CheckExpected() const {
  if (!expected_) return absl::OkStatus();
  const auto subject = [](const v1::SubscribeRequest& request) {
    v1::SubscribeRequest part;
    *part.mutable_model() = request.model();
    *part.mutable_each() = request.each();
    part.set_statistics(request.statistics());
    return part.SerializeAsString();
  };
  const v1::SubscribeRequest& recorded = receipt_->opening.request();
  if (subject(*expected_) != subject(recorded))
    return Invalid(
        "receipt", "the receipt ", receipt_->path,
        " is for another model; give just the arguments that its run had");
  if (expected_->count() != recorded.count())
    return Invalid("receipt", "the receipt ", receipt_->path, " is for ",
                   recorded.count(), " samples, not ", expected_->count());
  return absl::OkStatus();
}

absl::Status Replay::Next(const std::function<absl::Status(v1::Sample&)>& draw,
                          v1::Sample& sample) {
  if (next_.sample == checked_.count()) {
    const workers::SampleMark before = marks_passed_ > 0
                                           ? receipt_->marks[marks_passed_ - 1]
                                           : workers::SampleMark();
    const workers::SampleMark& mark = receipt_->marks[marks_passed_++];
    checked_.Clear();
    next_ = {};
    bool fits = true;
    while (fits && before.samples + checked_.count() < mark.samples) {
      if (const absl::Status drawn = draw(sample); !drawn.ok())
        return CannotRecompute(drawn);
      fits = packing_.Add(sample, checked_);
    }
    if (!fits || before.After(checked_) != mark)
      return CannotRecompute(Invalid("receipt", "samples ", before.samples,
                                     " to ", mark.samples - 1,
                                     " do not have its digest"));
  }
  packing_.Read(checked_, next_, sample);
  return absl::OkStatus();
}

absl::Status Replay::CannotRecompute(const absl::Status& cause) const {
  if (absl::IsCancelled(cause) || absl::IsResourceExhausted(cause))
    return cause;
  const std::string& version = receipt_->opening.header().version();
  if (version == READONCE_VERSION)
    return Invalid("receipt", "the samples do not follow from the receipt ",
                   receipt_->path, " (", cause.message(),
                   "); it has been altered, or is from another build of "
                   "readonce " READONCE_VERSION);
  return Fail(v1::Failure::REASON_OTHER_RELEASE, "receipt",
              "readonce " READONCE_VERSION
              " cannot recompute the samples of the receipt ",
              receipt_->path, " (", cause.message(),
              "); replay it with readonce ", version);
}

absl::Status CheckDigests(const Receipt& receipt, const double* numbers,
                          std::span<const double> sizes) {
  const Packing packing = receipt.packing();
  workers::SampleMark before;
  for (const workers::SampleMark& mark : receipt.marks) {
    if (mark.samples > sizes.size()) break;
    v1::Packed packed;
    packed.set_count(static_cast<uint32_t>(mark.samples - before.samples));
    bool fits = true;
    for (const double size : sizes.subspan(before.samples, packed.count())) {
      const auto count = static_cast<size_t>(size);
      const size_t bytes = count * packing.number_bytes();
      if (receipt.opening.header().layout().dimensions() > 0)
        packed.add_points(static_cast<uint32_t>(bytes / packing.item_bytes()));
      for (const double number :
           std::span(std::exchange(numbers, numbers + count), count)) {
        const bool is_whole =
            number == std::floor(number) &&
            std::abs(number) <= (packing.number_bytes() == 1
                                     ? 127.5 + (number < 0 ? 1 : 0)
                                     : INT32_MAX);
        const auto whole = static_cast<int32_t>(is_whole ? number : 0);
        fits &= is_whole || packing.number_bytes() == 8;
        packed.mutable_data()->append(
            (packing.number_bytes() == 8 ? workers::BytesOf(number)
                                         : workers::BytesOf(whole))
                .data(),
            packing.number_bytes());
      }
    }
    if (!fits || before.After(packed) != mark)
      return Invalid(
          "samples",
          "the samples differ from the receipt's somewhere from sample ",
          before.samples, " to ", mark.samples - 1, ", counting from 0");
    before = mark;
  }
  RO_RETURN_IF_ERROR(receipt.ending);
  if (sizes.size() == receipt.samples()) return absl::OkStatus();
  return Invalid("samples", "the receipt has ", receipt.samples(),
                 " samples, not ", sizes.size());
}

}  // namespace readonce::library
