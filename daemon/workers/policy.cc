#include "daemon/workers/policy.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/input_rules/suggestion.h"
#include "daemon/workers/job.h"
#include "entropy/status_macros.h"

namespace readonce::workers {
namespace {

constexpr uint32_t kMaxThreads = 4096;
// This many bytes are allowed for a lane's stack, bit stream and connection.
constexpr double kLaneOverhead = 64 << 10;
// A lane's first coalescent block yields no sample. So by default a request
// gets a lane only for every so many samples.
constexpr uint64_t kSamplesThatRepayALane = 4;

absl::Status CheckBudget(double budget) {
  if (budget >= 0 && std::isfinite(budget)) return absl::OkStatus();
  return Invalid("budget", "`budget` must be a finite number above 0; got ",
                 budget);
}

}  // namespace

absl::StatusOr<Policy> Policy::Check(const v1::Config& config) {
  RO_RETURN_IF_ERROR(CheckLimits(config.limits()));
  Policy policy;
  policy.limits_ = WithDefaults(config.limits());
  policy.named_only_ = config.named_models_only();
  policy.gives_receipts_ = config.receipts();
  for (int i = 0; i < config.model_size(); ++i) {
    absl::StatusOr<Named> named = CheckNamed(config, i);
    if (!named.ok())
      return WithContext("model " + config.model(i).name() + ": ",
                         named.status());
    policy.named_.push_back(*std::move(named));
  }
  return policy;
}

absl::Status Policy::CheckLimits(const v1::Limits& limits) {
  if (limits.threads() > kMaxThreads)
    return Invalid("limits.threads", "threads must be at most ", kMaxThreads);
  if (limits.request_bytes() >= 1U << 31)
    return Invalid("limits.request_bytes", "request_bytes must be under 2 GiB");
  if (const v1::Limits full = WithDefaults(limits);
      full.total_request_bytes() < full.request_bytes())
    return Invalid("limits.total_request_bytes",
                   "total_request_bytes must be at least request_bytes");
  if (limits.peer_timeout() != 0 &&
      (limits.peer_timeout() < 4 || limits.peer_timeout() > 86400))
    return Invalid("limits.peer_timeout",
                   "peer_timeout must be from 4 to 86400 seconds");
  return CheckBudget(limits.budget());
}

absl::StatusOr<Policy::Named> Policy::CheckNamed(const v1::Config& config,
                                                 int index) {
  const v1::NamedModel& entry = config.model(index);
  const std::string& name = entry.name();
  if (name.empty() || name[0] == '-' || !std::ranges::all_of(name, [](char c) {
        return absl::ascii_isalnum(c) || c == '-' || c == '_' || c == '.';
      })) {
    return Invalid("name",
                   "name must be made of letters, digits, '-', '_' and '.'");
  }
  if (catalog::FindModelKind(name) != nullptr ||
      std::any_of(
          config.model().begin(), config.model().begin() + index,
          [&](const auto& earlier) { return earlier.name() == name; })) {
    return Invalid("name", "the name ", name, " is taken; choose another");
  }
  RO_RETURN_IF_ERROR(CheckBudget(entry.budget()));
  RO_ASSIGN_OR_RETURN(auto model, CheckedModel::Check(entry.model()));
  return Named{entry, std::move(model)};
}

void Policy::Inherit(const Policy& earlier) {
  for (Named& named : named_) {
    for (const Named& old : earlier.named_) {
      if (old.entry.name() == named.entry.name() &&
          old.entry.model().SerializeAsString() ==
              named.entry.model().SerializeAsString())
        named.model = old.model;
    }
  }
}

v1::ListModelsResponse Policy::ListModels() const {
  v1::ListModelsResponse response;
  for (const auto& [named, model] : named_) {
    auto& entry = *response.add_models();
    entry.set_name(named.name());
    entry.set_summary(catalog::DashedName(*catalog::KindOf(named.model())));
    entry.set_named(true);
  }
  if (named_only_) return response;
  for (const catalog::Field* kind : catalog::ModelKinds()) {
    auto& entry = *response.add_models();
    entry.set_name(catalog::DashedName(*kind));
    entry.set_summary(catalog::ManualOf(*kind).summary());
  }
  return response;
}

absl::StatusOr<const Policy::Named*> Policy::FindNamed(
    const v1::SubscribeRequest& request) const {
  if (!request.has_name() && !named_only_) return nullptr;
  std::string names;
  for (const Named& named : named_) {
    if (request.has_name() && named.entry.name() == request.name())
      return &named;
    absl::StrAppend(&names, names.empty() ? "" : ", ", named.entry.name());
  }
  // No model has so long a name, and the text may end up in a log.
  const std::string typed = absl::CHexEscape(request.name().substr(0, 40));
  if (const std::string close =
          catalog::Suggestion(typed, catalog::ModelNames());
      !close.empty() && catalog::FindModelKind(request.name()) == nullptr &&
      named_.empty())
    return Fail(v1::Failure::REASON_UNKNOWN_MODEL, "name",
                "there is no model '", typed, "'", close);
  if (names.empty()) names = "none";
  if (request.has_name()) {
    return Fail(v1::Failure::REASON_UNKNOWN_MODEL, "name",
                "no model of that name is configured (there are: ", names, ")",
                catalog::FindModelKind(request.name()) != nullptr
                    ? "; a built-in model goes in `model`, not in `name`"
                    : "");
  }
  return Fail(v1::Failure::REASON_FORBIDDEN, "named_models_only",
              "the server serves only its named models: ", names);
}

absl::StatusOr<catalog::PlanOptions> Policy::OptionsOf(
    const v1::SubscribeRequest& request, const Named* named) const {
  catalog::PlanOptions options;
  if (request.has_count()) options.samples = request.count();
  if (request.forever()) options.samples = kForever;
  if (options.samples == 0)
    return Invalid("count", "`count` must be at least 1");
  if (request.composite() != v1::COMPOSITE_UNSPECIFIED)
    options.composite = request.composite();
  options.block_length = request.block_length();
  options.advise = !request.skip_advice();
  options.wants_blocks = request.composite() != v1::COMPOSITE_UNSPECIFIED ||
                         options.block_length > 0;
  if (options.block_length > 0 && options.composite != v1::COMPOSITE_PILOT) {
    return Invalid("block_length",
                   "`block_length` goes only with `composite` pilot; the "
                   "others set their own");
  }
  RO_RETURN_IF_ERROR(CheckBudget(request.budget()));
  if (request.budget() > limits_.budget()) {
    return BeyondLimit("budget", "`budget` may be at most ", limits_.budget(),
                       " here");
  }
  options.budget = std::min(options.budget, limits_.budget());
  if (named != nullptr && named->entry.budget() > 0)
    options.budget = named->entry.budget();
  if (request.budget() > 0) options.budget = request.budget();
  return options;
}

absl::StatusOr<uint32_t> Policy::LanesFor(const v1::SubscribeRequest& request,
                                          uint64_t count,
                                          const catalog::Recipe& recipe,
                                          const entropy::Driver& driver) const {
  if (request.lanes() > kMaxLanes) {
    return Invalid("lanes", "`lanes` must be from 1 to ", kMaxLanes, "; got ",
                   request.lanes());
  }
  if (request.lanes() > limits_.lanes()) {
    return BeyondLimit("lanes", "`lanes` may be at most ", limits_.lanes(),
                       " here");
  }
  if (request.lanes() > 0) return std::min<uint64_t>(request.lanes(), count);
  // More lanes would only waste scarce bits, or make a seed's samples depend on
  // the machine.
  if (driver.rate() == entropy::Driver::Rate::kLimited ||
      driver.access == entropy::Driver::Access::kSeeded)
    return 1;
  const double fit =
      (static_cast<double>(limits_.model_bytes()) - recipe.shared_bytes) /
      (recipe.lane_bytes + kLaneOverhead);
  const uint64_t most =
      std::min({uint64_t{limits_.threads()}, uint64_t{limits_.lanes()},
                static_cast<uint64_t>(std::max(fit, 1.0))});
  return std::clamp<uint64_t>(count / kSamplesThatRepayALane, 1, most);
}

absl::StatusOr<double> Policy::MemoryFor(const catalog::Recipe& recipe,
                                         uint32_t lanes) const {
  const double bytes =
      recipe.shared_bytes + lanes * (recipe.lane_bytes + kLaneOverhead);
  const auto most = static_cast<double>(limits_.model_bytes());
  if (bytes <= most) return bytes;
  return BeyondLimit("model_bytes", "the model with ", lanes,
                     " lane(s) needs about ", Megabytes(bytes),
                     ", but may have ", Megabytes(most),
                     "; use fewer lanes or a smaller model");
}

}  // namespace readonce::workers
