#include "daemon/library/fork_safe_host.h"

#include <tuple>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "entropy/seeded_tap.h"
#include "entropy/status_macros.h"

namespace readonce::library {
namespace {

bool MayBeLiveText(const v1::SourceConfig& source, const v1::Config& config) {
  const std::string& format = source.source_format();
  const bool detected = format.empty() || format == "auto";
  if (format == "raw" ||
      (detected && !absl::StartsWith(source.source(), "stream:")))
    return false;
  v1::Config alone;
  *alone.add_source() = source;
  alone.set_state_dir(config.state_dir());
  const auto drivers = DriversOf(alone);
  return drivers.ok() &&
         drivers->front().access == entropy::Driver::Access::kDevice;
}

absl::Status CheckReopenable(const v1::Config& config) {
  for (const v1::SourceConfig& source : config.source()) {
    if (source.replay()) {
      return Fail(v1::Failure::REASON_FORKED, "replay",
                  "a forked process would replay the same bits as its parent; "
                  "open a new sampler here if that is what you want");
    }
    // Each process would get pieces of the other's lines.
    if (MayBeLiveText(source, config)) {
      return Fail(v1::Failure::REASON_FORKED, "source_format",
                  "a forked process can share ", source.source(),
                  " with its parent only if `source_format` is raw");
    }
  }
  return absl::OkStatus();
}

}  // namespace

void Abandon(std::shared_ptr<void> inherited) {
  const auto no_fork = HoldOffForks();
  // The objects stay reachable, so that a leak checker does not report them.
  static auto* const abandoned = new std::vector<std::shared_ptr<void>>;
  abandoned->push_back(std::move(inherited));
}

ForkSafeHost::ForkSafeHost(v1::Config config) : config_(std::move(config)) {
  // Protobuf and OpenSSL take locks of their own the first time that they are
  // used, which a fork must not find held.
  const auto no_fork = HoldOffForks();
  IsFieldName("");
  std::ignore = v1::Graph::descriptor();
  std::ignore = v1::Parameter::descriptor();
  entropy::NewSeededTap("");
}

ForkSafeHost::~ForkSafeHost() {
  if (!owner_.InSameProcess()) Abandon(std::move(host_));
}

absl::StatusOr<std::shared_ptr<Host>> ForkSafeHost::Get() {
  const auto own = [this] {
    return host_ != nullptr && owner_.InSameProcess();
  };
  if (const auto no_fork = HoldOffForks(); own()) return host_;

  if (!opener_.InSameProcess()) RO_RETURN_IF_ERROR(CheckReopenable(config_));
  RO_ASSIGN_OR_RETURN(std::shared_ptr<Host> host,
                      Host::Open(config_, opener_.ForksSince()));
  std::shared_ptr<Host> inherited;
  {
    const auto no_fork = HoldOffForks();
    if (own()) return host_;  // Another thread was quicker.
    inherited = std::exchange(host_, host);
    owner_ = ForkMark();
  }
  if (inherited != nullptr) Abandon(std::move(inherited));
  return host;
}

}  // namespace readonce::library
