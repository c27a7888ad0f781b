#include "entropy/driver_parts.h"

#include <atomic>
#include <filesystem>
#include <utility>

#include "absl/strings/ascii.h"
#include "entropy/captures/capture_reader.h"
#include "entropy/captures/ledger.h"
#include "entropy/drivers/device.h"
#include "entropy/formats/decoded_reader.h"
#include "entropy/health/tested_reader.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

using Access = Driver::Access;
using Depth = RepeatFinder::Depth;

Driver DeviceDriver(const std::string& name, const std::string& path,
                    const DriverOptions& options) {
  const auto opened = std::make_shared<std::atomic<bool>>(false);
  return LiveDriver(
      name, SourceClass::kPhysical, Access::kDevice, options,
      [path, opened, format = options.format](
          const std::shared_ptr<SourceRecord>& record,
          Waiter& waiter) -> ReaderOr {
        if (path == "-" && opened->exchange(true)) {
          return absl::NotFoundError(
              "standard input failed or ended, and cannot be opened again");
        }
        RO_ASSIGN_OR_RETURN(std::unique_ptr<ByteReader> device,
                            OpenDevice(path));
        RO_ASSIGN_OR_RETURN(
            Decoded decoded,
            Decode(std::move(device), format, kStreamSampleBytes, waiter));
        if (format.format != Format::kRaw) {
          record->Note("read as " + decoded.description);
        }
        return std::move(decoded.reader);
      });
}

}  // namespace

absl::StatusOr<DriverOptions> DriverOptions::Parse(const SourceSpec& spec) {
  DriverOptions options;
  RO_ASSIGN_OR_RETURN(
      options.format,
      FormatRequest::Parse(spec.format, spec.column, spec.byte_order));
  RO_ASSIGN_OR_RETURN(options.conditioning,
                      Conditioning::Parse(spec.condition));
  if (spec.stall_timeout) {
    if (!(*spec.stall_timeout >= 0.01 && *spec.stall_timeout <= 1e6)) {
      return absl::InvalidArgumentError(
          "`stall_timeout` must be from 0.01 to 1000000 seconds");
    }
    options.stall_timeout = std::chrono::duration_cast<Clock::duration>(
        std::chrono::duration<double>(*spec.stall_timeout));
  }
  return options;
}

Driver LiveDriver(std::string name, SourceClass source_class, Access access,
                  const DriverOptions& options, OpenRaw open_raw) {
  const Conditioning conditioning = options.conditioning;
  const Depth depth = access == Access::kDirect && conditioning.none()
                          ? Depth::kQuick
                          : Depth::kThorough;
  auto open = [=, open_raw = std::move(open_raw)](
                  const std::shared_ptr<SourceRecord>& record,
                  Waiter& waiter) -> ReaderOr {
    RO_ASSIGN_OR_RETURN(std::unique_ptr<ByteReader> raw,
                        open_raw(record, waiter));
    return conditioning.ApplyAndTest(
        std::make_unique<TestedReader>(std::move(raw),
                                       conditioning.input_claim(), depth,
                                       record, /*whole=*/false),
        record);
  };
  return {std::move(name), source_class, access, std::move(open),
          options.stall_timeout};
}

Driver CpuDriver(const Instruction& instruction, SourceClass source_class,
                 const DriverOptions& options) {
  return LiveDriver(absl::AsciiStrToLower(instruction.name), source_class,
                    Access::kDirect, options,
                    [instruction, timeout = options.stall_timeout](
                        const std::shared_ptr<SourceRecord>&, Waiter&) {
                      return OpenInstruction(instruction, timeout);
                    });
}

absl::StatusOr<Driver> CaptureDriver(const SourceSpec& spec,
                                     const std::string& path,
                                     const DriverOptions& options) {
  CaptureOptions capture{path, options.format, options.conditioning, {}};
  if (!spec.replay) {
    RO_ASSIGN_OR_RETURN(capture.state_dir, StateDirectory(spec.state_dir));
  }
  const auto opened = std::make_shared<std::atomic<bool>>(false);
  auto open = [capture, opened](const std::shared_ptr<SourceRecord>& record,
                                Waiter& waiter) -> ReaderOr {
    if (!capture.state_dir && opened->exchange(true)) {
      return absl::NotFoundError(
          "the replay is over; start it again to reread");
    }
    return OpenCaptures(capture, record, waiter);
  };
  return Driver{spec.source,
                spec.replay ? SourceClass::kReplay : SourceClass::kPhysical,
                Access::kCapture, std::move(open), options.stall_timeout};
}

absl::StatusOr<Driver> PathDriver(const SourceSpec& spec,
                                  const std::string& path,
                                  const DriverOptions& options) {
  const std::string stored = path == "-" ? "/dev/stdin" : path;
  if (std::error_code error; std::filesystem::is_regular_file(stored, error))
    return CaptureDriver(spec, stored, options);
  return DeviceDriver(spec.source, path, options);
}

}  // namespace readonce::entropy
