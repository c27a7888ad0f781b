#include "entropy/bit_stream.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstring>
#include <span>

namespace readonce::entropy {

static_assert(std::endian::native == std::endian::little,
              "captures and seeds are read as little-endian words");

BitStream::BitStream(std::unique_ptr<Tap> tap, Waiter& waiter)
    : tap_(std::move(tap)), waiter_(&waiter) {}

BitStream::BitStream(BitStream&& other) noexcept
    : tap_(std::move(other.tap_)),
      waiter_(other.waiter_),
      status_(std::move(other.status_)),
      retired_bits_(other.retired_bits_),
      position_(other.position_),
      end_(other.end_),
      spare_(other.spare_),
      spare_range_(other.spare_range_),
      work_(other.work_),
      work_limit_(other.work_limit_),
      words_(other.words_) {
  other.Wipe();
  other.status_ = absl::InternalError("read from a moved bit stream");
}

BitStream::~BitStream() { Wipe(); }

bool BitStream::Bernoulli(double p) {
  // Compares a uniform with p digit by digit. Doubling p and taking off its
  // integer part are both exact.
  if (p >= 1) return true;
  while (p > 0) {
    p *= 2;
    const bool digit = p >= 1;
    if (Bit() != digit) return digit;
    if (digit) p -= 1;
  }
  return false;
}

uint64_t BitStream::Uniform(uint64_t bound) {
  assert(bound >= 1 && bound <= uint64_t{1} << 32);
  if (std::has_single_bit(bound)) return Bits(std::countr_zero(bound));
  // Randomness recycling (Draper and Saad, arXiv 2505.18879). With 12 bits of
  // headroom, under one round in 2000 is rejected.
  const uint64_t wanted_width = std::bit_width(bound) + 12;
  for (;;) {
    const uint64_t width = std::bit_width(spare_range_);
    if (width < wanted_width) {
      const auto more = static_cast<uint32_t>(wanted_width - width);
      const uint64_t fresh = Bits(more);
      spare_ = spare_ << more | fresh;
      spare_range_ <<= more;
    }
    const uint64_t groups = spare_range_ / bound;
    const uint64_t group = spare_ / bound;
    const uint64_t place = spare_ - group * bound;
    if (group < groups) {
      // In a whole group, `group` and `place` are independent and uniform.
      spare_ = group;
      spare_range_ = groups;
      return place;
    }
    // In the last, short group, `place` is uniform on that group's length.
    spare_ = place;
    spare_range_ -= groups * bound;
  }
}

void BitStream::Checkpoint() {
  if (!status_.ok()) Fail(status_);
  waiter_->Yield();
  if (waiter_->cancelled()) Fail(absl::CancelledError("cancelled"));
}

void BitStream::ConfirmHealth() {
  if (!status_.ok()) Fail(status_);
  if (const absl::Status status = tap_->ConfirmHealth(); !status.ok())
    Fail(status);
}

void BitStream::Refill() {
  Checkpoint();
  // The bits left over all lie in the last word, which moves to the front.
  const uint32_t kept = position_ < end_ ? 1 : 0;
  if (kept != 0) words_[0] = words_[position_ / 64];
  const uint32_t dropped = end_ - 64 * kept;
  retired_bits_ += dropped;
  position_ -= dropped;
  end_ -= dropped;

  // Reading ahead by at most 1/32 of what was used wastes little of a scarce
  // source, and still reaches full batches soon.
  const uint64_t wanted =
      std::clamp<uint64_t>(retired_bits_ / 64 / 32, 1, kMaxBatchWords);
  const absl::StatusOr<size_t> filled =
      tap_->Read(std::span(words_).subspan(kept, wanted), *waiter_);
  if (!filled.ok()) Fail(filled.status());
  assert(*filled >= 1 && *filled <= wanted);
  end_ += 64 * static_cast<uint32_t>(*filled);
}

void BitStream::ReviewWork() {
  // In the budget's units, this is roughly a tenth of a millisecond.
  constexpr double kWorkBetweenReviews = 1e5;
  if (work_ > work_limit_)
    Fail(absl::OutOfRangeError("the work budget is spent"));
  next_review_ = std::min(work_ + kWorkBetweenReviews, work_limit_);
  Checkpoint();
}

void BitStream::Wipe() {
  explicit_bzero(words_.data(), sizeof(words_));
  end_ = position_;
  spare_ = 0;
  spare_range_ = 1;
}

void BitStream::Fail(const absl::Status& status) {
  status_ = status;
  Wipe();
  throw Interrupted(status_);
}

}  // namespace readonce::entropy
