// Two implementations of parallel bit deposit (x86's pdep), which puts a word's
// lowest bits into the set places of a mask, lowest first. Their results are
// identical. Kernels take one as their `Dealer` template argument.
#ifndef READONCE_ENTROPY_DRAWS_DEPOSIT_H_
#define READONCE_ENTROPY_DRAWS_DEPOSIT_H_

#include <cstdint>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace readonce::entropy {

struct PortableDeposit {
  static uint64_t Deposit(uint64_t bits, uint64_t mask) {
    uint64_t result = 0;
    for (; mask != 0; mask &= mask - 1, bits >>= 1) {
      result |= mask & -mask & -(bits & 1);
    }
    return result;
  }
};

#if defined(__x86_64__)
struct InstructionDeposit {
  // Before Zen 3, AMD's pdep is microcode and slower than the loop.
  static bool IsFast() {
    return __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
           !__builtin_cpu_is("amdfam15h") && !__builtin_cpu_is("amdfam17h");
  }
  [[gnu::target("bmi2")]] static uint64_t Deposit(uint64_t bits,
                                                  uint64_t mask) {
    return _pdep_u64(bits, mask);
  }
};
#else
struct InstructionDeposit : PortableDeposit {
  static bool IsFast() { return false; }
};
#endif

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_DEPOSIT_H_
