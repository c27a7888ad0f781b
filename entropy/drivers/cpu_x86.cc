// The x86 instructions of cpu.h, RDRAND and RDSEED. On other processors they
// are reported as absent.
#include <cstring>
#include <fstream>

#include "absl/strings/match.h"
#include "entropy/drivers/cpu.h"

#if defined(__x86_64__)
#include <cpuid.h>
#include <immintrin.h>
#endif

namespace readonce::entropy {

#if defined(__x86_64__)
namespace {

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

}  // namespace

Instruction Rdrand() {
  return {"RDRAND", (Cpuid(1).ecx & bit_RDRND) != 0 && KernelAllows("rdrand"),
          /*runs_dry=*/false, ExecuteRdrand};
}

Instruction Rdseed() {
  return {"RDSEED", (Cpuid(7).ebx & bit_RDSEED) != 0 && KernelAllows("rdseed"),
          /*runs_dry=*/true, ExecuteRdseed, /*slow=*/true};
}
#else
Instruction Rdrand() { return {"RDRAND", false, false, nullptr}; }
Instruction Rdseed() { return {"RDSEED", false, true, nullptr}; }
#endif

}  // namespace readonce::entropy
