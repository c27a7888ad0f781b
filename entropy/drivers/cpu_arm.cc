// The Arm instructions of cpu.h, RNDR and RNDRRS, from Armv8.5 on. Either may
// fail if it has no number ready in good time, so both count as running dry.
#include <sys/auxv.h>

#include <cstring>

#include "entropy/drivers/cpu.h"

namespace readonce::entropy {

#if defined(__aarch64__)
namespace {

// The registers go by their numbers, which any assembler takes. A read that
// fails sets the Z flag.
template <bool kReseeded>
size_t ReadRandomRegister(std::span<uint8_t> bytes) {
  size_t filled = 0;
  for (; filled + 8 <= bytes.size(); filled += 8) {
    uint64_t word = 0;
    uint32_t succeeded = 0;
    asm volatile("mrs %0, s3_3_c2_c4_%c2\n\tcset %w1, ne"
                 : "=r"(word), "=r"(succeeded)
                 : "i"(kReseeded ? 1 : 0)
                 : "cc");
    if (succeeded == 0) break;
    std::memcpy(&bytes[filled], &word, 8);
  }
  return filled;
}

bool HasRandomRegisters() { return (getauxval(AT_HWCAP2) & HWCAP2_RNG) != 0; }

}  // namespace

Instruction Rndr() {
  return {"RNDR", HasRandomRegisters(), /*runs_dry=*/true,
          ReadRandomRegister<false>};
}

Instruction Rndrrs() {
  return {"RNDRRS", HasRandomRegisters(), /*runs_dry=*/true,
          ReadRandomRegister<true>, /*slow=*/true};
}
#else
Instruction Rndr() { return {"RNDR", false, true, nullptr}; }
Instruction Rndrrs() { return {"RNDRRS", false, true, nullptr}; }
#endif

}  // namespace readonce::entropy
