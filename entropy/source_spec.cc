// Implements source_spec.h with the table of drivers, kDrivers, which has a row
// for each kind of source.
#include "entropy/source_spec.h"

#include <array>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "entropy/driver_parts.h"
#include "entropy/drivers/kernel.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

struct DriverRequest {
  const SourceSpec& spec;
  const std::string& argument;  // What follows the colon.
  const DriverOptions& options;
};

struct DriverRow {
  const char* name;
  // This is empty if the kind takes no argument, like ":PATH" if it needs one,
  // and like "[:PATH]" if one is optional.
  const char* argument;
  const char* summary;
  bool automatic;  // Whether "auto" tries it.
  absl::StatusOr<Driver> (*make)(const DriverRequest&);
};

template <Instruction (*kInstruction)(), SourceClass kClass>
absl::StatusOr<Driver> FromCpu(const DriverRequest& request) {
  return CpuDriver(kInstruction(), kClass, request.options);
}

absl::StatusOr<Driver> FromHwrng(const DriverRequest& request) {
  DriverOptions options = request.options;
  if (options.format.format == Format::kAuto)
    options.format.format = Format::kRaw;
  return PathDriver(request.spec,
                    request.argument.empty() ? "/dev/hwrng" : request.argument,
                    options);
}

absl::StatusOr<Driver> FromStream(const DriverRequest& request) {
  return PathDriver(request.spec, request.argument, request.options);
}

absl::StatusOr<Driver> FromFile(const DriverRequest& request) {
  return CaptureDriver(
      request.spec, request.argument == "-" ? "/dev/stdin" : request.argument,
      request.options);
}

absl::StatusOr<Driver> FromKernel(const DriverRequest& request) {
  return LiveDriver(
      "kernel", SourceClass::kKernel, Driver::Access::kDirect, request.options,
      [](const std::shared_ptr<SourceRecord>&, Waiter&) -> ReaderOr {
        return std::make_unique<KernelReader>();
      });
}

absl::StatusOr<Driver> FromSeed(const DriverRequest& request) {
  uint64_t seed = 0;
  if (!absl::SimpleAtoi(request.argument, &seed)) {
    return absl::InvalidArgumentError(
        absl::StrCat("`source` must be seed:N with N from 0 to 2^64-1; got '",
                     request.spec.source, "'"));
  }
  if (!request.options.conditioning.none())
    return absl::InvalidArgumentError("seed:N takes no `condition`");
  return Driver{absl::StrCat("seed:", seed), SourceClass::kPseudorandom,
                Driver::Access::kSeeded, nullptr};
}

constexpr auto kDrivers = std::to_array<DriverRow>({
    {"rdrand", "", "An x86 CPU's generator, which its noise source reseeds",
     !kOnArm, FromCpu<Rdrand, SourceClass::kHardwareSeeded>},
    {"rdseed", "", "An x86 CPU's conditioned noise source", !kOnArm,
     FromCpu<Rdseed, SourceClass::kPhysical>},
    {"rndr", "", "An Arm CPU's generator, which its noise source reseeds",
     kOnArm, FromCpu<Rndr, SourceClass::kHardwareSeeded>},
    // RNDRRS is not classed as physical: unlike RDSEED's, its words still come
    // out of the generator.
    {"rndrrs", "", "The same generator, reseeded for each word", kOnArm,
     FromCpu<Rndrrs, SourceClass::kHardwareSeeded>},
    {"hwrng", "[:PATH]", "The kernel's hardware generator, /dev/hwrng", true,
     FromHwrng},
    {"file", ":PATH", "A capture, or a folder of them, read once", false,
     FromFile},
    {"stream", ":PATH", "A FIFO, a serial port, or - for standard input", false,
     FromStream},
    {"kernel", "", "The kernel's own generator", false, FromKernel},
    {"seed", ":N", "Pseudorandom, and the same on every run", false, FromSeed},
});

std::vector<std::string> AutomaticSources() {
  std::vector<std::string> names;
  for (const DriverRow& row : kDrivers) {
    if (row.automatic) names.emplace_back(row.name);
  }
  return names;
}

absl::StatusOr<Driver> DriverFor(const SourceSpec& spec,
                                 const DriverOptions& options) {
  const std::pair<std::string, std::string> parts =
      absl::StrSplit(spec.source, absl::MaxSplits(':', 1));
  const auto& [name, argument] = parts;
  for (const DriverRow& row : kDrivers) {
    const bool fits =
        argument.empty()
            ? spec.source == name && !absl::StartsWith(row.argument, ":")
            : *row.argument != '\0';
    if (name == row.name && fits) return row.make({spec, argument, options});
  }
  std::string kinds;
  for (const SourceKind& kind : SourceKinds())
    absl::StrAppend(&kinds, kinds.empty() ? "" : ", ", kind.syntax);
  return absl::InvalidArgumentError(absl::StrCat(
      "`source` must be one of ", kinds, "; got '", spec.source, "'"));
}

}  // namespace

std::vector<SourceKind> SourceKinds() {
  std::vector<SourceKind> kinds = {
      {"auto",
       "The first that works of " + absl::StrJoin(AutomaticSources(), ", ")}};
  for (const DriverRow& row : kDrivers)
    kinds.push_back({absl::StrCat(row.name, row.argument), row.summary});
  return kinds;
}

absl::StatusOr<std::vector<Driver>> DriversFor(const SourceSpec& spec) {
  RO_ASSIGN_OR_RETURN(const DriverOptions options, DriverOptions::Parse(spec));
  std::vector<Driver> drivers;
  SourceSpec one = spec;
  for (const std::string& source :
       spec.source == "auto" ? AutomaticSources() : std::vector{spec.source}) {
    one.source = source;
    RO_ASSIGN_OR_RETURN(Driver driver, DriverFor(one, options));
    if (spec.replay && driver.access != Driver::Access::kCapture) {
      return absl::InvalidArgumentError(
          absl::StrCat("`replay` rereads a capture, but the source is ",
                       spec.source, "; give `source` file:PATH"));
    }
    drivers.push_back(std::move(driver));
  }
  return drivers;
}

Driver InstructionDriver(const Instruction& instruction,
                         SourceClass source_class,
                         Clock::duration stall_timeout) {
  DriverOptions options;
  options.stall_timeout = stall_timeout;
  return CpuDriver(instruction, source_class, options);
}

}  // namespace readonce::entropy
