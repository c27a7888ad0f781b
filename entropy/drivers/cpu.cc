#include "entropy/drivers/cpu.h"

#include <algorithm>
#include <cstring>
#include <fstream>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"

#if defined(__x86_64__)
#include <cpuid.h>
#include <immintrin.h>
#endif

namespace readonce::entropy {
namespace {

using std::chrono::microseconds;

// Intel's guide calls ten failures of RDRAND in a row a hardware fault.
constexpr int kRdrandTries = 10;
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
    const auto give_up = Clock::now() + stall_timeout_;
    for (microseconds pause(50); Clock::now() < give_up;
         pause = std::min(2 * pause, microseconds(20'000))) {
      waiter.WaitUntil(Clock::now() + pause);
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

#if defined(__x86_64__)
// The kernel withdraws its flag from a processor whose instruction is known to
// be faulty, while CPUID may go on offering it.
bool KernelAllows(const std::string& flag) {
  std::ifstream cpuinfo("/proc/cpuinfo");
  for (std::string line; std::getline(cpuinfo, line);) {
    if (absl::StartsWith(line, "flags")) {
      return absl::StrContains(line + " ", " " + flag + " ");
    }
  }
  return true;
}

// Only the 64-bit forms are used: on Zen 5 the narrower RDSEED can give zero
// with the carry flag set.
[[gnu::target("rdrnd")]] size_t ExecuteRdrand(std::span<uint8_t> bytes) {
  size_t filled = 0;
  unsigned long long word = 0;
  for (; filled + 8 <= bytes.size() && _rdrand64_step(&word) != 0;
       filled += 8) {
    std::memcpy(&bytes[filled], &word, 8);
  }
  return filled;
}

[[gnu::target("rdseed")]] size_t ExecuteRdseed(std::span<uint8_t> bytes) {
  size_t filled = 0;
  unsigned long long word = 0;
  for (; filled + 8 <= bytes.size() && _rdseed64_step(&word) != 0;
       filled += 8) {
    std::memcpy(&bytes[filled], &word, 8);
  }
  if (filled == 0) _mm_pause();
  return filled;
}

struct Registers {
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned ecx = 0;
  unsigned edx = 0;
};

Registers Cpuid(unsigned leaf) {
  Registers r;
  __get_cpuid_count(leaf, 0, &r.eax, &r.ebx, &r.ecx, &r.edx);
  return r;
}
#endif

}  // namespace

#if defined(__x86_64__)
Instruction Rdrand() {
  return {"RDRAND", (Cpuid(1).ecx & bit_RDRND) != 0 && KernelAllows("rdrand"),
          /*runs_dry=*/false, ExecuteRdrand};
}

Instruction Rdseed() {
  return {"RDSEED", (Cpuid(7).ebx & bit_RDSEED) != 0 && KernelAllows("rdseed"),
          /*runs_dry=*/true, ExecuteRdseed};
}
#else
Instruction Rdrand() { return {"RDRAND", false, false, nullptr}; }
Instruction Rdseed() { return {"RDSEED", false, true, nullptr}; }
#endif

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
