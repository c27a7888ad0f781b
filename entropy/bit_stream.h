// BitStream is where a model gets all its randomness, and where it reports its
// work. Each lane has one, which reads from that lane's tap. draws/ builds
// other distributions on it.
#ifndef READONCE_ENTROPY_BIT_STREAM_H_
#define READONCE_ENTROPY_BIT_STREAM_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <exception>
#include <limits>
#include <memory>
#include <span>
#include <utility>

#include "absl/status/status.h"
#include "entropy/tap.h"
#include "entropy/waiter.h"

namespace readonce::entropy {

// Thrown through a model when its lane must end: the source failed, the reader
// was cancelled or the budget ran out. It is the project's one exception. A
// model thus needs no error paths, and can never be handed a made-up bit.
class Interrupted : public std::exception {
 public:
  explicit Interrupted(absl::Status status) : status_(std::move(status)) {}
  const absl::Status& status() const { return status_; }
  const char* what() const noexcept override { return "lane interrupted"; }

 private:
  absl::Status status_;
};

// Independent fair bits, each handed out once and counted. There is no copy,
// peek or rewind. Every draw may throw Interrupted.
class BitStream {
 public:
  // `waiter` must outlive the stream.
  BitStream(std::unique_ptr<Tap> tap, Waiter& waiter);
  BitStream(BitStream&& other) noexcept;
  BitStream& operator=(BitStream&&) = delete;
  ~BitStream();

  // The next `count` bits, 0 <= count <= 64, the earliest in the lowest place.
  uint64_t Bits(uint32_t count) {
    if (end_ - position_ < count) [[unlikely]] {
      Refill();
    }
    const uint64_t bits = Window();
    position_ += count;
    return count < 64 ? bits & ((uint64_t{1} << count) - 1) : bits;
  }

  // For each mask in turn, puts the next bits into the mask's set places and
  // stores the word in `dealt`. The result is that of Deposit() on Bits(), but
  // the processor can overlap the masks. draws/deposit.h has the Dealers.
  template <typename Dealer>
  [[gnu::always_inline]] void Deal(std::span<const uint64_t> masks,
                                   uint64_t* dealt) {
    if (end_ - position_ < 64 * masks.size()) [[unlikely]] {
      for (const uint64_t mask : masks)
        *dealt++ = Dealer::Deposit(Bits(std::popcount(mask)), mask);
      return;
    }
    uint32_t position = position_;
    for (const uint64_t mask : masks) {
      *dealt++ = Dealer::Deposit(WindowAt(position), mask);
      position += std::popcount(mask);
    }
    position_ = position;
  }

  bool Bit() { return Bits(1) != 0; }

  // True with probability exactly `p`, for two bits on average.
  bool Bernoulli(double p);

  // Exactly uniform on 0..bound-1, for 1 <= bound <= 2^32. What one call
  // leaves over serves the next, so a long run costs log2(bound) bits a call.
  uint64_t Uniform(uint64_t bound);

  // Uniform on the 2^52 midpoints of a grid over (0, 1).
  double Fraction() { return (static_cast<double>(Bits(52)) + 0.5) * 0x1p-52; }

  // Counts work whose amount cannot be known in advance, in the budget's units.
  // It lets other lanes run, and throws OUT_OF_RANGE once the limit is passed.
  void Charge(double work) {
    work_ += work;
    if (work_ > next_review_) [[unlikely]] {
      ReviewWork();
    }
  }
  // Allows this much work from now on. At first there is no limit.
  void LimitWork(double more) {
    work_limit_ = work_ + more;
    next_review_ = std::min(next_review_, work_limit_);
  }
  double work() const { return work_; }

  // Lets other lanes run, and throws if this one was cancelled. Drawing does
  // so by itself; only long work that draws nothing needs to call it.
  void Checkpoint();

  // Throws if the source has been found faulty since the bits were read.
  void ConfirmHealth();
  void Vouch() { ConfirmHealth(); }  // A compatibility alias.

  // Bits handed out so far.
  uint64_t bits_used() const { return retired_bits_ + position_; }

 private:
  // Categorical looks ahead in order to find where a code word ends. The bits
  // beyond that end have no effect on the outcome, so they are still fair.
  friend class Categorical;
  // LazyUniform takes `spare_`, and puts back the randomness that it has not
  // used.
  friend class LazyUniform;

  static constexpr uint32_t kMaxBatchWords = 512;

  // The 64 bits from `position_` on; those from `end_` on mean nothing.
  uint64_t Window() const { return WindowAt(position_); }
  uint64_t WindowAt(uint32_t position) const {
    const uint32_t word = position / 64;
    const uint32_t shift = position & 63;
    return (words_[word] >> shift) | (words_[word + 1] << 1 << (63 - shift));
  }

  // Adds at least 64 bits to the fewer than 64 that are left.
  void Refill();
  // Throws if the work limit is passed, and otherwise calls Checkpoint().
  void ReviewWork();
  void Wipe();
  [[noreturn]] void Fail(const absl::Status& status);

  std::unique_ptr<Tap> tap_;
  Waiter* waiter_;
  absl::Status status_;
  uint64_t retired_bits_ = 0;
  // Bit offsets into `words_`. Their type keeps a kernel's 64-bit stores from
  // aliasing them.
  uint32_t position_ = 0;
  uint32_t end_ = 0;
  // Randomness left over from earlier draws. It is uniform on 0..spare_range_-1
  // and independent of every draw so far.
  uint64_t spare_ = 0;
  uint64_t spare_range_ = 1;
  double work_ = 0;
  double work_limit_ = std::numeric_limits<double>::infinity();
  double next_review_ = 0;
  // The buffer has room for one word carried over, a batch, and two more that
  // Window() may touch.
  std::array<uint64_t, kMaxBatchWords + 3> words_{};
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_BIT_STREAM_H_
