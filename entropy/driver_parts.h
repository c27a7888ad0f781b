// Functions that assemble a Driver from a raw reader, a decoder, the health
// tests and conditioning. The table of drivers in source_spec.cc calls them.
#ifndef READONCE_ENTROPY_DRIVER_PARTS_H_
#define READONCE_ENTROPY_DRIVER_PARTS_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "entropy/conditioning.h"
#include "entropy/driver.h"
#include "entropy/drivers/cpu.h"
#include "entropy/formats/layout.h"
#include "entropy/source_spec.h"

namespace readonce::entropy {

// The parts of a spec that do not depend on the kind of source.
struct DriverOptions {
  static absl::StatusOr<DriverOptions> Parse(const SourceSpec& spec);

  FormatRequest format;
  Conditioning conditioning;
  Clock::duration stall_timeout = Driver().stall_timeout;
  // The class that the operator declares for a device, a stream or a capture.
  std::optional<SourceClass> stated_class;
};

// Opens a reader of bytes that are not yet tested or conditioned.
using OpenRaw =
    std::function<ReaderOr(const std::shared_ptr<SourceRecord>&, Waiter&)>;

// Makes the driver of a live source, that is, one that is not a recording. Its
// bytes go through the health tests, and then any conditioning.
Driver LiveDriver(std::string name, SourceClass source_class,
                  Driver::Access access, const DriverOptions& options,
                  OpenRaw open_raw);

Driver CpuDriver(const Instruction& instruction, SourceClass source_class,
                 const DriverOptions& options);

// Makes the driver of a device or a pipe. But a regular file could be read
// twice, so it is treated as a capture however the user gave it.
absl::StatusOr<Driver> PathDriver(const SourceSpec& spec,
                                  const std::string& path,
                                  const DriverOptions& options);

absl::StatusOr<Driver> CaptureDriver(const SourceSpec& spec,
                                     const std::string& path,
                                     const DriverOptions& options);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRIVER_PARTS_H_
