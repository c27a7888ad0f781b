#include "daemon/workers/dispatcher.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/catalog.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/parameters.h"
#include "daemon/workers/source_status.h"
#include "entropy/status_macros.h"

namespace readonce::workers {
namespace {

using Access = entropy::Driver::Access;

constexpr uint32_t kMaxLanes = 4096;
// A lane's stack, bit stream and queue.
constexpr double kLaneOverhead = 256 << 10;
// A lane's first coalescent block yields nothing, so few samples get few lanes.
constexpr uint64_t kSamplesThatRepayALane = 4;
// An estimate with no count rests on the pilot for this many samples.
constexpr uint64_t kSamplesToEstimate = 256;

std::string Megabytes(double bytes) {
  return absl::StrCat(std::ceil(bytes / (1 << 20)), " MiB");
}

absl::Status BeyondLimit(const std::string& what, const std::string& limit) {
  return absl::ResourceExhaustedError(
      absl::StrCat(what, " (limits.", limit, ")"));
}

}  // namespace

Dispatcher::Dispatcher(v1::Config config, std::vector<entropy::Driver> drivers)
    : config_(std::move(config)),
      limits_(WithDefaults(config_.limits())),
      places_(limits_.subscriptions()),
      memory_(limits_.total_model_bytes()),
      cache_(limits_.cached_models(),
             static_cast<double>(limits_.cache_bytes())),
      sources_(std::move(drivers)),
      scheduler_(limits_.threads()) {}

absl::StatusOr<Quota::Share> Dispatcher::Admit() {
  if (Quota::Share place = places_.Take(1)) return place;
  return BeyondLimit(
      absl::StrCat("the server already has ", limits_.subscriptions(),
                   " subscriptions; try again later"),
      "subscriptions");
}

absl::StatusOr<Job> Dispatcher::Prepare(const v1::SubscribeRequest& request,
                                        entropy::Waiter& waiter) {
  RO_RETURN_IF_ERROR(catalog::CheckParameters(request));
  RO_ASSIGN_OR_RETURN(const v1::NamedModel* const named, FindNamed(request));
  const v1::Model& model = named != nullptr ? named->model() : request.model();
  RO_ASSIGN_OR_RETURN(const catalog::Recipe recipe, catalog::Check(model));
  RO_ASSIGN_OR_RETURN(catalog::PlanOptions options,
                      PlanOptionsOf(request, named));
  if (recipe.unbounded && !limits_.unbounded_methods()) {
    return absl::PermissionDeniedError(
        "this method's expected running time is infinite, and the server does "
        "not allow that (limits.unbounded_methods); choose another method");
  }

  Job job;
  job.count = options.samples;
  job.demand = {request.source(), FromMessage(request.min_class())};
  RO_ASSIGN_OR_RETURN(const entropy::Source* const source,
                      sources_.Foresee(job.demand, waiter));
  const entropy::Driver& driver = source->driver();
  options.scarce_bits =
      driver.access == Access::kDevice || driver.access == Access::kCapture;
  RO_ASSIGN_OR_RETURN(const uint32_t lanes,
                      LanesFor(request, job.count, recipe, driver));
  RO_ASSIGN_OR_RETURN(job.memory, ReserveMemory(recipe, lanes));

  job.sampler = cache_.Get(model, recipe, /*pinned=*/named != nullptr);
  RO_ASSIGN_OR_RETURN(job.plan, job.sampler->Prepare(options, waiter));

  job.source_bytes_per_second = source->report().facts.bytes_per_second;
  v1::Header& header = job.header;
  *header.mutable_source() = StatusOf(*source).source();
  *header.mutable_layout() = recipe.layout;
  header.set_method(job.plan.method->info().name);
  header.set_version(READONCE_VERSION);
  header.set_lanes(lanes);
  header.set_composite(options.composite);
  header.set_block_length(job.plan.rule.length);
  header.mutable_notes()->Add(recipe.notes.begin(), recipe.notes.end());
  header.mutable_notes()->Add(job.plan.notes.begin(), job.plan.notes.end());
  header.mutable_warnings()->Add(recipe.warnings.begin(),
                                 recipe.warnings.end());
  if (named != nullptr) *header.mutable_model() = model;
  return job;
}

absl::StatusOr<v1::EstimateResponse> Dispatcher::Estimate(
    v1::SubscribeRequest request, entropy::Waiter& waiter) {
  if (request.length_case() == v1::SubscribeRequest::LENGTH_NOT_SET) {
    request.set_count(kSamplesToEstimate);
  }
  RO_ASSIGN_OR_RETURN(const Job job, Prepare(request, waiter));
  const catalog::Plan& plan = job.plan;
  if (!std::isfinite(plan.steps_per_sample)) {
    return absl::OutOfRangeError(
        "no run of the pilot coalesced within a block; " + plan.advice);
  }
  const double rate = job.source_bytes_per_second;
  v1::EstimateResponse estimate;
  *estimate.mutable_header() = job.header;
  estimate.set_bits_per_sample(plan.bits_per_sample);
  estimate.set_steps_per_sample(plan.steps_per_sample);
  estimate.set_seconds_per_sample(
      plan.seconds_per_sample +
      (rate > 0 ? plan.bits_per_sample / 8 / rate : 0));
  estimate.set_source_bytes_per_second(rate);
  estimate.set_pilot_runs(plan.pilot_runs);
  return estimate;
}

absl::Status Dispatcher::CalibrateNamedModels(entropy::Waiter& waiter) {
  for (const v1::NamedModel& named : config_.model()) {
    v1::SubscribeRequest request;
    request.set_name(named.name());
    request.set_forever(true);
    if (const absl::Status status = Prepare(request, waiter).status();
        !status.ok()) {
      return {status.code(),
              absl::StrCat("model ", named.name(), ": ", status.message())};
    }
  }
  return absl::OkStatus();
}

v1::ListModelsResponse Dispatcher::ListModels() const {
  v1::ListModelsResponse response;
  for (const v1::NamedModel& named : config_.model()) {
    auto& entry = *response.add_models();
    entry.set_name(named.name());
    entry.set_summary(catalog::DashedName(*catalog::KindOf(named.model())));
    entry.set_named(true);
  }
  if (config_.named_models_only()) return response;
  for (const catalog::Field* kind : catalog::ModelKinds()) {
    auto& entry = *response.add_models();
    entry.set_name(catalog::DashedName(*kind));
    entry.set_summary(catalog::ManualOf(*kind).summary());
  }
  return response;
}

v1::GetStatusResponse Dispatcher::GetStatus() const {
  v1::GetStatusResponse status;
  status.set_version(READONCE_VERSION);
  for (size_t i = 0; i < sources_.size(); ++i)
    *status.add_sources() = StatusOf(sources_.at(i));
  v1::Stats& totals = *status.mutable_totals();
  totals.set_samples(totals_.samples);
  totals.set_seconds(entropy::SecondsSince(born_));
  totals.set_entropy_bits(totals_.entropy_bits);
  totals.set_steps(totals_.steps);
  totals.set_blocks(totals_.blocks);
  totals.set_coalescent_blocks(totals_.coalescent_blocks);
  status.set_subscribers(static_cast<uint32_t>(places_.in_use()));
  status.set_cached_models(static_cast<uint32_t>(cache_.size()));
  status.set_worker_threads(limits_.threads());
  status.set_reserved_bytes(memory_.in_use());
  return status;
}

absl::StatusOr<const v1::NamedModel*> Dispatcher::FindNamed(
    const v1::SubscribeRequest& request) const {
  std::string names;
  for (const v1::NamedModel& named : config_.model()) {
    if (request.has_name() && named.name() == request.name()) return &named;
    absl::StrAppend(&names, names.empty() ? "" : ", ", named.name());
  }
  if (names.empty()) names = "none";
  if (request.has_name()) {
    return absl::NotFoundError(
        "the server has no model of that name; its named models: " + names);
  }
  if (config_.named_models_only()) {
    return absl::PermissionDeniedError(
        "the server serves only its named models: " + names);
  }
  return nullptr;
}

absl::StatusOr<catalog::PlanOptions> Dispatcher::PlanOptionsOf(
    const v1::SubscribeRequest& request, const v1::NamedModel* named) const {
  catalog::PlanOptions options;
  if (request.has_count()) options.samples = request.count();
  if (request.forever()) options.samples = kForever;
  if (options.samples == 0)
    return absl::InvalidArgumentError("count must be at least 1");
  if (request.composite() != v1::COMPOSITE_UNSPECIFIED)
    options.composite = request.composite();
  options.block_length = request.block_length();
  if (options.block_length > 0 && options.composite != v1::COMPOSITE_PILOT) {
    return absl::InvalidArgumentError(
        "block-length goes only with composite pilot; the others set their "
        "own");
  }
  if (!(request.budget() >= 0) || std::isinf(request.budget())) {
    return absl::InvalidArgumentError(absl::StrCat(
        "budget must be a finite number above 0; got ", request.budget()));
  }
  if (request.budget() > limits_.budget()) {
    return BeyondLimit(absl::StrCat("budget may be at most ", limits_.budget(),
                                    " on this server"),
                       "budget");
  }
  options.budget = std::min(options.budget, limits_.budget());
  if (named != nullptr && named->budget() > 0) options.budget = named->budget();
  if (request.budget() > 0) options.budget = request.budget();
  return options;
}

absl::StatusOr<uint32_t> Dispatcher::LanesFor(
    const v1::SubscribeRequest& request, uint64_t count,
    const catalog::Recipe& recipe, const entropy::Driver& driver) const {
  if (request.lanes() > kMaxLanes) {
    return absl::InvalidArgumentError(absl::StrCat(
        "lanes must be from 1 to ", kMaxLanes, "; got ", request.lanes()));
  }
  if (request.lanes() > limits_.lanes()) {
    return BeyondLimit(absl::StrCat("lanes may be at most ", limits_.lanes(),
                                    " on this server"),
                       "lanes");
  }
  if (request.lanes() > 0) return std::min<uint64_t>(request.lanes(), count);
  // More lanes would only waste scarce bits, or make a seed's samples depend on
  // the machine.
  if (driver.access != Access::kDirect) return 1;
  const double fit =
      (static_cast<double>(limits_.model_bytes()) - recipe.shared_bytes) /
      (recipe.lane_bytes + kLaneOverhead);
  const uint64_t most =
      std::min({uint64_t{limits_.threads()}, uint64_t{limits_.lanes()},
                static_cast<uint64_t>(std::max(fit, 1.0))});
  return std::clamp<uint64_t>(count / kSamplesThatRepayALane, 1, most);
}

absl::StatusOr<Quota::Share> Dispatcher::ReserveMemory(
    const catalog::Recipe& recipe, uint32_t lanes) {
  const double bytes =
      recipe.shared_bytes + lanes * (recipe.lane_bytes + kLaneOverhead);
  const std::string need = absl::StrCat(
      "the model with ", lanes, " lane(s) needs about ", Megabytes(bytes));
  if (const auto most = static_cast<double>(limits_.model_bytes());
      !(bytes <= most)) {
    return BeyondLimit(absl::StrCat(need, ", but may have ", Megabytes(most),
                                    "; use fewer lanes or a smaller model"),
                       "model_bytes");
  }
  if (Quota::Share share = memory_.Take(static_cast<uint64_t>(bytes)))
    return share;
  return BeyondLimit(
      need + ", which other subscribers are using; try again later",
      "total_model_bytes");
}

}  // namespace readonce::workers
