// Reads random words from a processor's own instructions. cpu_x86.cc and
// cpu_arm.cc define the instructions.
#ifndef READONCE_ENTROPY_DRIVERS_CPU_H_
#define READONCE_ENTROPY_DRIVERS_CPU_H_

#include <chrono>
#include <cstdint>
#include <functional>
#include <span>
#include <string>

#include "entropy/byte_reader.h"

namespace readonce::entropy {

// A processor's random-number instruction. Tests supply their own.
struct Instruction {
  std::string name;
  bool present = false;
  // Whether having no number ready ("running dry") is routine, as for RDSEED,
  // rather than a fault.
  bool runs_dry = false;
  // Executes it once for each 8 bytes, up to the first time that it fails.
  // Returns how many bytes it filled.
  std::function<size_t(std::span<uint8_t>)> execute;
  // Whether it waits for the noise source, which all cores share.
  bool slow = false;
};

Instruction Rdrand();
Instruction Rdseed();
Instruction Rndr();
Instruction Rndrrs();

#if defined(__aarch64__)
inline constexpr bool kOnArm = true;
#else
inline constexpr bool kOnArm = false;
#endif

// Returns a reader that fills only whole 8-byte words, or NOT_FOUND if the
// processor lacks the instruction.
ReaderOr OpenInstruction(const Instruction& instruction,
                         Clock::duration stall_timeout);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRIVERS_CPU_H_
