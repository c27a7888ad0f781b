#include "entropy/source_spec.h"

#include <atomic>
#include <filesystem>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "entropy/captures/capture_reader.h"
#include "entropy/captures/ledger.h"
#include "entropy/conditioning.h"
#include "entropy/drivers/device.h"
#include "entropy/drivers/kernel.h"
#include "entropy/formats/decoded_reader.h"
#include "entropy/health/tested_reader.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

using Access = Driver::Access;
using Depth = RepeatFinder::Depth;
using OpenRaw =
    std::function<ReaderOr(const std::shared_ptr<SourceRecord>&, Waiter&)>;

// The parts of a spec that do not depend on the kind of source.
struct Options {
  FormatRequest format;
  Conditioning conditioning;
  Clock::duration stall_timeout = Driver().stall_timeout;
};

absl::StatusOr<Options> ParseOptions(const SourceSpec& spec) {
  Options options;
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

// Puts the health tests, and any conditioning, behind a live source.
Driver LiveDriver(std::string name, SourceClass source_class, Access access,
                  const Options& options, OpenRaw open_raw) {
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
                 const Options& options) {
  return LiveDriver(absl::AsciiStrToLower(instruction.name), source_class,
                    Access::kDirect, options,
                    [instruction, timeout = options.stall_timeout](
                        const std::shared_ptr<SourceRecord>&, Waiter&) {
                      return OpenInstruction(instruction, timeout);
                    });
}

Driver DeviceDriver(const std::string& name, const std::string& path,
                    const Options& options) {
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

absl::StatusOr<Driver> CaptureDriver(const SourceSpec& spec,
                                     const std::string& path,
                                     const Options& options) {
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

// Such a file could be read twice, so whatever it is called it needs a ledger.
bool IsStored(const std::string& path) {
  std::error_code error;
  return std::filesystem::is_regular_file(path, error);
}

absl::StatusOr<Driver> DriverWithPath(const SourceSpec& spec,
                                      const std::string& kind,
                                      const std::string& path,
                                      Options options) {
  if (kind == "hwrng" && options.format.format == Format::kAuto) {
    options.format.format = Format::kRaw;
  }
  const std::string stored = path == "-" ? "/dev/stdin" : path;
  if (kind == "file" || IsStored(stored)) {
    return CaptureDriver(spec, stored, options);
  }
  return DeviceDriver(spec.source, path, options);
}

absl::StatusOr<Driver> DriverFor(const SourceSpec& spec,
                                 const Options& options) {
  const std::string& source = spec.source;
  const std::pair<std::string, std::string> parts =
      absl::StrSplit(source, absl::MaxSplits(':', 1));
  const auto& [kind, argument] = parts;
  if (source == "rdrand") {
    return CpuDriver(Rdrand(), SourceClass::kHardwareSeeded, options);
  }
  if (source == "rdseed") {
    return CpuDriver(Rdseed(), SourceClass::kPhysical, options);
  }
  if (source == "kernel") {
    return LiveDriver(
        source, SourceClass::kKernel, Access::kDirect, options,
        [](const std::shared_ptr<SourceRecord>&, Waiter&) -> ReaderOr {
          return std::make_unique<KernelReader>();
        });
  }
  if (source == "hwrng")
    return DriverWithPath(spec, kind, "/dev/hwrng", options);
  if ((kind == "hwrng" || kind == "file" || kind == "stream") &&
      !argument.empty()) {
    return DriverWithPath(spec, kind, argument, options);
  }
  if (uint64_t seed = 0; kind == "seed" && absl::SimpleAtoi(argument, &seed)) {
    if (!options.conditioning.none()) {
      return absl::InvalidArgumentError("seed:N takes no `condition`");
    }
    return Driver{absl::StrCat("seed:", seed), SourceClass::kPseudorandom,
                  Access::kSeeded, nullptr};
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "`source` must be auto, rdrand, rdseed, hwrng[:PATH], file:PATH, "
      "stream:PATH, kernel or seed:N with N from 0 to 2^64-1; got '",
      source, "'"));
}

}  // namespace

absl::StatusOr<std::vector<Driver>> DriversFor(const SourceSpec& spec) {
  RO_ASSIGN_OR_RETURN(const Options options, ParseOptions(spec));
  std::vector<Driver> drivers;
  SourceSpec one = spec;
  for (const std::string& source :
       spec.source == "auto"
           ? std::vector<std::string>{"rdrand", "rdseed", "hwrng"}
           : std::vector{spec.source}) {
    one.source = source;
    RO_ASSIGN_OR_RETURN(Driver driver, DriverFor(one, options));
    if (spec.replay && driver.access != Access::kCapture) {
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
  return CpuDriver(instruction, source_class, {{}, {}, stall_timeout});
}

}  // namespace readonce::entropy
