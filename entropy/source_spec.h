// Turns a source as users write it, such as "rdrand" or "file:PATH" with its
// options, into drivers.
#ifndef READONCE_ENTROPY_SOURCE_SPEC_H_
#define READONCE_ENTROPY_SOURCE_SPEC_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "entropy/driver.h"
#include "entropy/drivers/cpu.h"

namespace readonce::entropy {

// A source as users write it. docs/sources.md describes each field.
struct SourceSpec {
  std::string source = "auto";
  std::string format = {};
  std::optional<uint32_t> column = {};
  std::string byte_order = {};
  std::string condition = {};
  std::string state_dir = {};
  bool replay = false;
  std::optional<double> stall_timeout = {};  // Seconds.
  std::string range = {};
  std::string skip = {};
  std::string source_class = {};
  std::string prefix = {};
};

// A kind of source, for help, completion and the man page.
struct SourceKind {
  std::string syntax;  // Such as "file:PATH".
  std::string summary;
};
std::vector<SourceKind> SourceKinds();

// The drivers that `spec` names, in order of preference: one, or several for
// "auto". Opens nothing.
absl::StatusOr<std::vector<Driver>> DriversFor(const SourceSpec& spec);

// Makes the driver of a CPU instruction, health tests included, as DriversFor()
// does for RDRAND and RDSEED.
Driver InstructionDriver(const Instruction& instruction,
                         SourceClass source_class,
                         Clock::duration stall_timeout);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SOURCE_SPEC_H_
