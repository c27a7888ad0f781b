#include "daemon/library/queries.h"

#include <array>
#include <set>

#include "daemon/catalog/catalog.h"
#include "daemon/workers/rows.h"
#include "daemon/workers/source_status.h"
#include "entropy/source.h"
#include "entropy/source_spec.h"
#include "entropy/status_macros.h"

namespace readonce::library {
namespace {

constexpr double kDefaultSeconds = 1;

entropy::SourceSpec SpecOf(const v1::SourceConfig& source,
                           const std::string& state_dir) {
  entropy::SourceSpec spec{source.source(),
                           source.source_format(),
                           {},
                           source.source_byte_order(),
                           source.condition(),
                           state_dir,
                           source.replay()};
  spec.range = source.source_range();
  spec.skip = source.source_skip();
  spec.prefix = source.source_prefix();
  spec.source_class = source.source_class();
  if (source.has_source_column()) spec.column = source.source_column();
  if (source.has_stall_timeout()) spec.stall_timeout = source.stall_timeout();
  return spec;
}

absl::Status Drain(entropy::Supply& supply, uint64_t bytes,
                   entropy::Waiter& waiter, SourceCheck& checked) {
  const std::unique_ptr<entropy::Tap> tap = supply.NewTap("check");
  std::array<uint64_t, 512> words{};
  const auto start = entropy::Clock::now();
  while (bytes > 0 ? checked.bytes < static_cast<double>(bytes)
                   : checked.seconds < kDefaultSeconds) {
    RO_ASSIGN_OR_RETURN(const size_t count, tap->Read(words, waiter));
    checked.bytes += 8.0 * static_cast<double>(count);
    checked.seconds = entropy::SecondsSince(start);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<entropy::Driver>> DriversOf(
    const v1::Config& config) {
  if (config.source().empty()) return entropy::DriversFor({});
  std::vector<entropy::Driver> all;
  std::set<std::string> names;
  for (const v1::SourceConfig& source : config.source()) {
    auto drivers = entropy::DriversFor(SpecOf(source, config.state_dir()));
    if (!drivers.ok()) return workers::AsEntropyError(drivers.status());
    for (entropy::Driver& driver : *drivers) {
      // A second copy would get round the first one's quarantine.
      if (names.insert(driver.name).second) all.push_back(std::move(driver));
    }
  }
  return all;
}

SourceCheck CheckSource(const entropy::Driver& driver, uint64_t bytes) {
  entropy::Source source(driver);
  entropy::ThreadWaiter waiter;
  SourceCheck checked;
  const auto start = entropy::Clock::now();
  const auto supply = source.Start(waiter);
  checked.status = supply.status();
  if (driver.access == entropy::Driver::Access::kCapture) {
    // Starting has tested it whole, and spent nothing.
    checked.seconds = entropy::SecondsSince(start);
    checked.bytes =
        static_cast<double>(source.report().facts.total_bytes.value_or(0));
  } else if (supply.ok()) {
    checked.status = Drain(**supply, bytes, waiter, checked);
    // What is piped in may well be shorter than the default.
    if (bytes == 0 && checked.bytes > 0 && driver.name == "stream:-" &&
        absl::IsUnavailable(checked.status)) {
      checked.status = absl::OkStatus();
    }
  }
  // The health tests file their findings as they are closed.
  source.Stop();
  if (supply.ok())
    (*supply)->Released(entropy::Clock::now() + std::chrono::seconds(1));
  checked.facts = source.report().facts;
  checked.status = workers::AsEntropyError(checked.status);
  return checked;
}

absl::StatusOr<v1::Layout> LayoutOf(const v1::Model& model) {
  RO_ASSIGN_OR_RETURN(catalog::Recipe recipe, catalog::Check(model));
  return std::move(recipe.layout);
}

std::string ClassName(v1::SourceClass source_class) {
  return std::string(NameOf(workers::FromMessage(source_class)));
}

absl::StatusOr<v1::Model> FirstModelOf(const v1::SubscribeRequest& request) {
  RO_ASSIGN_OR_RETURN(const workers::Rows rows,
                      workers::Rows::Check(request.model(), request.each()));
  return rows.ModelOf(0);
}

}  // namespace readonce::library
