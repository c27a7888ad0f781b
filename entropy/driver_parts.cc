#include "entropy/driver_parts.h"

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <mutex>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "entropy/captures/capture_reader.h"
#include "entropy/captures/ledger.h"
#include "entropy/drivers/device.h"
#include "entropy/drivers/device_class.h"
#include "entropy/formats/decoded_reader.h"
#include "entropy/health/tested_reader.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

using Access = Driver::Access;
using Depth = RepeatFinder::Depth;

// Gives all the readers of a source the same pattern tests. A source that is
// opened afresh after a failure has a new record, and so gets new tests.
class SharedPatterns {
 public:
  std::shared_ptr<PatternTests> For(
      const std::shared_ptr<SourceRecord>& record) {
    const std::lock_guard lock(mutex_);
    if (record_.lock() != record) tests_ = std::make_shared<PatternTests>();
    record_ = record;
    return tests_;
  }

 private:
  std::mutex mutex_;
  std::weak_ptr<SourceRecord> record_;
  std::shared_ptr<PatternTests> tests_;
};

absl::StatusOr<SourceClass> ParseClass(const std::string& text) {
  if (text == "hardware-seeded") return SourceClass::kHardwareSeeded;
  for (const SourceClass known :
       {SourceClass::kPublic, SourceClass::kPseudorandom, SourceClass::kKernel,
        SourceClass::kPhysical}) {
    if (text == NameOf(known)) return known;
  }
  return absl::InvalidArgumentError(
      absl::StrCat("`source_class` must be public, pseudorandom, kernel, "
                   "hardware-seeded or physical; got '",
                   text, "'"));
}

constexpr const char* kStatedClassNote = "its class is the operator's word";

ReaderOr OpenIdentified(const std::string& path,
                        std::optional<SourceClass> stated_class,
                        SourceRecord& record) {
  RO_ASSIGN_OR_RETURN(std::unique_ptr<ByteReader> device, OpenDevice(path));
  const DeviceIdentity identity = IdentifyDevice(path);
  record.Classify(stated_class.value_or(identity.source_class));
  if (!identity.description.empty()) record.Note(identity.description);
  if (stated_class) record.Note(kStatedClassNote);
  if (!identity.may_change) return device;
  return WhileUnchanged(std::move(device), identity,
                        [path] { return IdentifyDevice(path); });
}

Driver DeviceDriver(const std::string& name, const std::string& path,
                    const DriverOptions& options) {
  const auto opened = std::make_shared<std::atomic<bool>>(false);
  return LiveDriver(
      name, options.stated_class.value_or(IdentifyDevice(path).source_class),
      Access::kDevice, options,
      [path, opened, format = options.format,
       stated_class = options.stated_class](
          const std::shared_ptr<SourceRecord>& record,
          Waiter& waiter) -> ReaderOr {
        if (path == "-" && opened->exchange(true)) {
          return absl::NotFoundError(
              "standard input failed or ended, and cannot be opened again");
        }
        RO_ASSIGN_OR_RETURN(std::unique_ptr<ByteReader> device,
                            OpenIdentified(path, stated_class, *record));
        RO_ASSIGN_OR_RETURN(
            Decoded decoded,
            Decode(std::move(device), format, kStreamSampleBytes, waiter));
        if (format.format != Format::kRaw) {
          record->Note("read as " + decoded.description);
        }
        if (decoded.published) record->Classify(SourceClass::kPublic);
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
  options.format.is_raw_noise = !options.conditioning.none();
  if (!spec.range.empty()) {
    RO_RETURN_IF_ERROR(options.format.SetRange(spec.range));
  }
  // The bits of a loaded die are not independent, and have no one bias.
  if (options.format.range && options.format.range->size() > 2 &&
      options.conditioning.input_claim().independent)
    return absl::InvalidArgumentError(
        "`condition` peres is exact only for a `source_range` of two values; "
        "for a loaded die use sha256:H");
  if (!spec.skip.empty()) {
    RO_ASSIGN_OR_RETURN(options.format.skip, LinePattern::Parse(spec.skip));
  }
  if (!spec.prefix.empty()) {
    RO_ASSIGN_OR_RETURN(options.format.prefix,
                        LinePattern::Parse(spec.prefix, "source_prefix"));
  }
  if (!spec.source_class.empty()) {
    RO_ASSIGN_OR_RETURN(options.stated_class, ParseClass(spec.source_class));
  }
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
  // An unconditioned direct source is too fast for every test to see every
  // block.
  const bool quick = access == Access::kDirect && conditioning.none();
  const auto patterns = std::make_shared<SharedPatterns>();
  auto open = [=, open_raw = std::move(open_raw)](
                  const std::shared_ptr<SourceRecord>& record,
                  Waiter& waiter) -> ReaderOr {
    RO_ASSIGN_OR_RETURN(std::unique_ptr<ByteReader> raw,
                        open_raw(record, waiter));
    return conditioning.ApplyAndTest(
        std::make_unique<TestedReader>(
            std::move(raw), conditioning.input_claim(),
            quick ? Depth::kQuick : Depth::kThorough, record, /*whole=*/false,
            quick ? patterns->For(record) : nullptr),
        record);
  };
  return {std::move(name),
          source_class,
          access,
          std::move(open),
          options.stall_timeout,
          quick ? Driver::Rate::kPlentiful : Driver::Rate::kCostly};
}

Driver CpuDriver(const Instruction& instruction, SourceClass source_class,
                 const DriverOptions& options) {
  Driver driver =
      LiveDriver(absl::AsciiStrToLower(instruction.name), source_class,
                 Access::kDirect, options,
                 [instruction, timeout = options.stall_timeout](
                     const std::shared_ptr<SourceRecord>&, Waiter&) {
                   return OpenInstruction(instruction, timeout);
                 });
  if (instruction.slow) driver.direct_rate = Driver::Rate::kLimited;
  return driver;
}

absl::StatusOr<Driver> CaptureDriver(const SourceSpec& spec,
                                     const std::string& path,
                                     const DriverOptions& options) {
  CaptureOptions capture{path, options.format, options.conditioning, {}};
  if (!spec.replay) {
    RO_ASSIGN_OR_RETURN(capture.state_dir, StateDirectory(spec.state_dir));
  }
  const auto opened = std::make_shared<std::atomic<bool>>(false);
  auto open = [capture, opened, stated = options.stated_class.has_value()](
                  const std::shared_ptr<SourceRecord>& record,
                  Waiter& waiter) -> ReaderOr {
    if (!capture.state_dir && opened->exchange(true)) {
      return absl::NotFoundError(
          "the replay is over; start it again to reread");
    }
    if (stated) record->Note(kStatedClassNote);
    return OpenCaptures(capture, record, waiter);
  };
  return Driver{
      spec.source,
      std::min(spec.replay ? SourceClass::kReplay : SourceClass::kPhysical,
               options.stated_class.value_or(SourceClass::kPhysical)),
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
