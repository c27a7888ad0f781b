#include "entropy/drivers/cpu.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "entropy/stall_watch.h"

namespace readonce::entropy {
namespace {

using std::chrono::microseconds;

// Intel's guide calls ten failures of RDRAND in a row a hardware fault.
constexpr int kRdrandTries = 10;
// An instruction that routinely runs dry is tried this many times before the
// reader starts to sleep between tries.
constexpr int kTriesBeforeSleep = 100;

class InstructionReader final : public ByteReader {
 public:
  InstructionReader(Instruction instruction, Clock::duration stall_timeout)
      : instruction_(std::move(instruction)), stall_timeout_(stall_timeout) {}

  absl::StatusOr<size_t> Read(std::span<uint8_t> bytes,
                              Waiter& waiter) override {
    const int tries = instruction_.runs_dry ? kTriesBeforeSleep : kRdrandTries;
    for (int i = 0; i < tries; ++i) {
      if (const size_t filled = instruction_.execute(bytes)) return filled;
    }
    if (!instruction_.runs_dry) {
      return absl::UnavailableError(absl::StrCat(
          instruction_.name, " failed ", kRdrandTries, " times in a row"));
    }
    return ReadPatiently(bytes, waiter);
  }

 private:
  absl::StatusOr<size_t> ReadPatiently(std::span<uint8_t> bytes,
                                       Waiter& waiter) const {
    StallWatch watch(stall_timeout_);
    for (microseconds pause(50); !watch.Stalled();
         pause = std::min(2 * pause, microseconds(20'000))) {
      waiter.WaitUntil(std::min(Clock::now() + pause, watch.next_look()));
      if (waiter.cancelled()) return absl::CancelledError("cancelled");
      if (const size_t filled = instruction_.execute(bytes)) return filled;
    }
    return absl::UnavailableError(absl::StrCat(
        instruction_.name, " stayed dry for ",
        std::chrono::duration<double>(stall_timeout_).count(), " s"));
  }

  const Instruction instruction_;
  const Clock::duration stall_timeout_;
};

}  // namespace

ReaderOr OpenInstruction(const Instruction& instruction,
                         Clock::duration stall_timeout) {
  if (!instruction.present) {
    return absl::NotFoundError(
        absl::StrCat("this CPU does not have the ", instruction.name,
                     " instruction, or the kernel has withdrawn it"));
  }
  return std::make_unique<InstructionReader>(instruction, stall_timeout);
}

}  // namespace readonce::entropy
