#include "daemon/workers/dispatcher.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "daemon/catalog/layouts.h"
#include "daemon/catalog/method.h"
#include "daemon/workers/source_status.h"
#include "entropy/source_spec.h"
#include "entropy/status_macros.h"

namespace readonce::workers {
namespace {

// A request for an estimate that gives no count is planned as if it asked for
// this many samples.
constexpr uint64_t kSamplesToEstimate = 256;
// A prepared model that gives no count is planned for this many.
constexpr uint64_t kSamplesToPrepareFor = 10'000;
// A request with less work than this, which is about 5 ms, gets one lane by
// default. That finishes sooner than threads could share the work out.
constexpr double kWorkThatRepaysLanes = 5e6;
// With more subscribers than this for each thread, a request gets one lane by
// default, since a second would only cost memory.
constexpr uint64_t kCrowdPerThread = 16;
// A receipt has up to a megabyte waiting and another on its way, and each lane
// has a frame of bits in hand.
constexpr double kRecordingBytes = 2 << 20;
constexpr double kRecordingLaneBytes = 256 << 10;

v1::Header HeaderFor(const catalog::Recipe& recipe, const catalog::Plan& plan) {
  v1::Header header;
  header.set_version(READONCE_VERSION);
  *header.mutable_layout() = recipe.layout;
  header.set_method(plan.method->info().name);
  header.set_block_length(plan.rule.length);
  header.mutable_notes()->Add(recipe.notes.begin(), recipe.notes.end());
  header.mutable_notes()->Add(plan.notes.begin(), plan.notes.end());
  header.mutable_warnings()->Add(recipe.warnings.begin(),
                                 recipe.warnings.end());
  return header;
}

// Returns a private source for a request that has a seed, and otherwise null.
absl::StatusOr<std::shared_ptr<entropy::SourceSet>> OwnSourceOf(
    const v1::SubscribeRequest& request) {
  if (!request.has_seed()) {
    if (request.seed_stream() == 0) return nullptr;
    return Invalid("seed_stream", "`seed_stream` goes only with `seed`");
  }
  if (!request.source().empty())
    return Invalid("seed", "give `seed` or `source`, but not both");
  entropy::SourceSpec spec;
  spec.source = absl::StrCat("seed:", request.seed());
  RO_ASSIGN_OR_RETURN(std::vector<entropy::Driver> drivers,
                      entropy::DriversFor(spec));
  return std::make_shared<entropy::SourceSet>(std::move(drivers));
}

absl::Status CheckMayRecord(const Policy& policy,
                            const PreparedModel* prepared) {
  if (!policy.gives_receipts())
    return Fail(v1::Failure::REASON_FORBIDDEN, "receipts",
                "the server gives no receipts, since they show its bits; its "
                "operator can allow them with 'receipts: true'");
  if (prepared != nullptr && prepared->message == nullptr)
    return Invalid("recording",
                   "a receipt cannot hold a chain of your own, which is code; "
                   "give a `seed` instead");
  return CheckCanChecksum();
}

std::shared_ptr<v1::ReceiptOpening> OpeningFor(
    const v1::SubscribeRequest& request, const catalog::PlanOptions& options,
    const Packing& packing) {
  auto opening = std::make_shared<v1::ReceiptOpening>();
  *opening->mutable_request() = request;
  opening->set_number_bytes(packing.number_bytes());
  opening->set_planned_samples(options.samples);
  opening->set_budget(options.budget);
  opening->set_scarce_bits(options.scarce_bits);
  opening->set_table_bytes(options.table_bytes);
  return opening;
}

}  // namespace

Dispatcher::Dispatcher(Policy policy, std::vector<entropy::Driver> drivers,
                       std::string family)
    : policy_(std::make_shared<const Policy>(std::move(policy))),
      family_(std::move(family)),
      places_(policy_->limits().subscriptions()),
      memory_(policy_->limits().total_model_bytes()),
      cache_(policy_->limits().cached_models(),
             static_cast<double>(policy_->limits().cache_bytes())),
      sources_(std::move(drivers)) {
  room_.SetLimit(policy_->limits().queued_bytes());
}

std::shared_ptr<const Policy> Dispatcher::policy() const {
  const std::lock_guard lock(policy_mutex_);
  return policy_;
}

absl::StatusOr<Quota::Share> Dispatcher::Admit() {
  if (Quota::Share place = places_.Take(1)) return place;
  return BeyondLimit("subscriptions", "there are already ",
                     policy()->limits().subscriptions(),
                     " subscriptions; try again later");
}

absl::StatusOr<Quota::Share> Dispatcher::Reserve(Quota& memory, double bytes,
                                                 const std::string& who_needs) {
  if (Quota::Share share = memory.Take(static_cast<uint64_t>(bytes)))
    return share;
  return BeyondLimit("total_model_bytes", who_needs, " about ",
                     Megabytes(bytes),
                     ", which other subscribers are using; try again later");
}

absl::StatusOr<Job> Dispatcher::Prepare(const v1::SubscribeRequest& request,
                                        entropy::Waiter& waiter,
                                        const PreparedModel* prepared) {
  RO_ASSIGN_OR_RETURN(Job job, PrepareUnder(*policy(), memory_, request, waiter,
                                            /*is_estimate=*/false, prepared));
  if (job.rows == nullptr) RO_RETURN_IF_ERROR(job.plan->method->Load(waiter));
  return job;
}

absl::StatusOr<Job> Dispatcher::PrepareAgain(const v1::ReceiptOpening& receipt,
                                             entropy::Waiter& waiter) {
  v1::SubscribeRequest request = receipt.request();
  request.clear_recording();
  request.clear_source();
  request.clear_min_class();
  request.set_lanes(receipt.header().lanes());
  request.set_budget(receipt.budget());
  // A seed stands in for the source, so that none is opened. It is never read.
  request.set_seed(0);
  RO_ASSIGN_OR_RETURN(Job job,
                      PrepareUnder(*policy(), memory_, request, waiter,
                                   /*is_estimate=*/false, nullptr, &receipt));
  if (job.rows == nullptr) RO_RETURN_IF_ERROR(job.plan->method->Load(waiter));
  RO_RETURN_IF_ERROR(Connect(job, waiter));
  return job;
}

absl::StatusOr<PreparedModel> Dispatcher::Keep(v1::SubscribeRequest request,
                                               entropy::Waiter& waiter) {
  if (!request.each().empty())
    return Invalid("each",
                   "a prepared model has fixed parameters; leave out `each`");
  RO_ASSIGN_OR_RETURN(const Subject subject,
                      SubjectOf(*policy(), request, nullptr));
  const PreparedModel prepared{
      subject.model,
      request.has_count() ? request.count() : kSamplesToPrepareFor,
      std::make_shared<const v1::Model>(subject.named != nullptr
                                            ? subject.named->entry.model()
                                            : request.model())};
  request.clear_subject();
  RO_RETURN_IF_ERROR(Prepare(request, waiter, &prepared).status());
  return prepared;
}

absl::StatusOr<Dispatcher::Subject> Dispatcher::SubjectOf(
    const Policy& policy, const v1::SubscribeRequest& request,
    const PreparedModel* prepared) {
  RO_RETURN_IF_ERROR(catalog::CheckParameters(
      request, /*except=*/
      v1::SubscribeRequest::descriptor()->FindFieldByNumber(
          v1::SubscribeRequest::kModelFieldNumber)));
  // Beyond 2 GiB it could not even be serialized for the cache's key.
  if (request.ByteSizeLong() > policy.limits().request_bytes()) {
    return BeyondLimit("request_bytes", "a request may have at most ",
                       policy.limits().request_bytes(), " bytes");
  }
  if (prepared != nullptr) {
    if (request.subject_case() != v1::SubscribeRequest::SUBJECT_NOT_SET ||
        !request.each().empty())
      return Invalid(
          "model",
          "a prepared model has fixed parameters; give only the request's own");
    return Subject{.model = prepared->model};
  }
  Subject subject;
  RO_ASSIGN_OR_RETURN(subject.named, policy.FindNamed(request));
  if (!request.each().empty()) {
    RO_ASSIGN_OR_RETURN(Rows rows,
                        Rows::Check(request.model(), request.each()));
    RO_ASSIGN_OR_RETURN(subject.row_bytes, rows.CheckExtremes());
    RO_ASSIGN_OR_RETURN(const v1::Model first, rows.ModelOf(0));
    RO_ASSIGN_OR_RETURN(subject.model, CheckedModel::Check(first));
    subject.rows = std::make_shared<const Rows>(std::move(rows));
  } else if (subject.named != nullptr) {
    subject.model = subject.named->model;
  } else {
    const ModelCache::Key key = ModelCache::KeyOf(request.model());
    subject.model = cache_.Find(key);
    if (subject.model != nullptr) return subject;
    RO_ASSIGN_OR_RETURN(subject.model, CheckedModel::Check(request.model()));
    subject.new_key = key;
  }
  return subject;
}

absl::StatusOr<Job> Dispatcher::PrepareUnder(
    const Policy& policy, Quota& memory, const v1::SubscribeRequest& request,
    entropy::Waiter& waiter, bool is_estimate, const PreparedModel* prepared,
    const v1::ReceiptOpening* receipt) {
  if (!request.states().empty() || request.path_samples() > 0)
    return Invalid("states",
                   "`states` and `path_samples` are for solve; leave them out");
  if (request.has_recording())
    RO_RETURN_IF_ERROR(CheckMayRecord(policy, prepared));
  RO_ASSIGN_OR_RETURN(Subject subject, SubjectOf(policy, request, prepared));
  auto& [named, model, new_key, rows, row_bytes] = subject;
  RO_ASSIGN_OR_RETURN(catalog::PlanOptions options,
                      policy.OptionsOf(request, named));
  options.is_estimate = is_estimate;
  if (rows != nullptr) {
    if (request.length_case() != v1::SubscribeRequest::LENGTH_NOT_SET &&
        options.samples != rows->size())
      return Invalid("count", "`each` gives one sample for each of its ",
                     rows->size(),
                     " rows, and all from one server; leave out `count`");
    options.samples = rows->size();
  }
  if (model->recipe().unbounded && !policy.limits().unbounded_methods()) {
    return Fail(
        v1::Failure::REASON_FORBIDDEN, "limits.unbounded_methods",
        "this method's expected running time is infinite, and the server does "
        "not allow that (limits.unbounded_methods); choose another method");
  }

  Job job;
  job.count = options.samples;
  job.totals = &totals_;
  job.room = &room_;
  job.demand = {request.source(), FromMessage(request.min_class())};
  RO_ASSIGN_OR_RETURN(job.own_source, OwnSourceOf(request));
  job.own_stream = request.seed_stream();
  const auto source = SourcesFor(job).Foresee(job.demand, waiter);
  if (!source.ok()) return AsEntropyError(source.status());
  const entropy::Driver& driver = (*source)->driver();
  options.scarce_bits = driver.rate() != entropy::Driver::Rate::kPlentiful;
  catalog::Recipe needs;
  needs.shared_bytes =
      model->recipe().shared_bytes +
      (request.statistics() ? model->recipe().answer_bytes : 0);
  needs.lane_bytes = std::max(model->recipe().lane_bytes, row_bytes);
  if (options.composite == v1::COMPOSITE_INTERLEAVED)
    needs.lane_bytes += model->recipe().twin_bytes;
  if (request.has_recording()) {
    needs.shared_bytes += kRecordingBytes;
    needs.lane_bytes += kRecordingLaneBytes;
  }
  RO_ASSIGN_OR_RETURN(uint32_t lanes,
                      policy.LanesFor(request, job.count, needs, driver));
  const bool saves_lanes =
      request.lanes() == 0 &&
      subscribers() > kCrowdPerThread * policy.limits().threads();
  if (saves_lanes) lanes = 1;
  const auto reserve_lanes = [&]() -> absl::StatusOr<double> {
    RO_ASSIGN_OR_RETURN(const double all, policy.MemoryFor(needs, lanes));
    RO_ASSIGN_OR_RETURN(
        job.memory,
        Reserve(memory, all,
                absl::StrCat("the model with ", lanes, " lane(s) needs")));
    return all;
  };
  RO_ASSIGN_OR_RETURN(const double bytes, reserve_lanes());

  if (new_key) model = cache_.Add(*new_key, std::move(model));
  if (request.statistics()) {
    RO_ASSIGN_OR_RETURN(job.statistics, model->GetStatistics());
  }
  if (prepared != nullptr) options.samples = prepared->samples;
  if (rows != nullptr) options.samples = 1;
  options.table_bytes =
      static_cast<double>(std::min(policy.limits().model_bytes(),
                                   policy.limits().total_model_bytes())) -
      bytes;
  if (receipt != nullptr) {
    options.samples = receipt->planned_samples();
    options.scarce_bits = receipt->scarce_bits();
    options.table_bytes = receipt->table_bytes();
  }
  auto plan = model->PlanFor(options, waiter);
  if (!plan.ok())
    return catalog::WithWarnings(plan.status(), model->recipe().warnings);
  job.plan = *std::move(plan);
  if (job.plan->table_bytes > 0) {
    RO_ASSIGN_OR_RETURN(job.table_memory, Reserve(memory, job.plan->table_bytes,
                                                  "the model's tables need"));
    cache_.Trim();
  }
  if (request.lanes() == 0 &&
      static_cast<double>(job.count) * job.plan->work_per_sample <
          kWorkThatRepaysLanes)
    lanes = 1;
  if (rows == nullptr && !saves_lanes && job.plan->has_tries &&
      job.plan->work_per_sample >= kWorkThatRepaysLanes) {
    // Lanes that share the tries are of use however few the samples are.
    const uint32_t before = lanes;
    RO_ASSIGN_OR_RETURN(lanes,
                        policy.LanesFor(request, kForever, needs, driver));
    job.memory = nullptr;
    if (!reserve_lanes().ok()) {
      if (request.lanes() == 0) lanes = before;
      RO_RETURN_IF_ERROR(reserve_lanes().status());
    }
    job.shares_tries = lanes > 1;
  }

  job.source_bytes_per_second = (*source)->report().facts.bytes_per_second;
  job.header = HeaderFor(model->recipe(), *job.plan);
  *job.header.mutable_source() = StatusOf(**source).source();
  if (job.statistics != nullptr) {
    v1::Layout& layout = *job.header.mutable_layout() =
        catalog::Reals("statistic");
    layout.add_shape(static_cast<uint32_t>(job.statistics->names.size()));
    layout.mutable_names()->Add(job.statistics->names.begin(),
                                job.statistics->names.end());
  }
  if (rows != nullptr) {
    job.rows = rows;
    job.row_terms = {options, request.statistics(), job.header.layout(),
                     (options.table_bytes + bytes) / lanes};
  }
  // A later row of `each` may have a wider range than the first.
  job.packing = {job.header.layout(),
                 rows == nullptr && Packing::FitsBytes(job.header.layout())};
  job.header.set_lanes(lanes);
  job.header.set_composite(options.composite);
  if (named != nullptr) *job.header.mutable_model() = named->entry.model();
  if (request.has_recording()) {
    job.opening = OpeningFor(request, options, job.packing);
    if (named != nullptr || prepared != nullptr)
      *job.opening->mutable_request()->mutable_model() =
          named != nullptr ? named->entry.model() : *prepared->message;
  }
  return job;
}

absl::Status Dispatcher::Connect(Job& job, entropy::Waiter& waiter) {
  const auto choice = SourcesFor(job).Choose(job.demand, waiter);
  if (!choice.ok()) return Explain(job, choice.status(), 0);
  job.supply = choice->supply;
  *job.header.mutable_source() = StatusOf(*choice->source).source();
  // The source may have been retested since, and be another device.
  job.header.mutable_source()->set_source_class(
      static_cast<v1::SourceClass>(job.supply->source_class()));
  if (!choice->warning.empty()) job.header.add_warnings(choice->warning);
  const bool has_seed = job.own_source != nullptr;
  job.header.set_stream(has_seed ? job.own_stream : streams_++);
  job.label =
      absl::StrCat(has_seed ? "" : family_, "stream ", job.header.stream());
  // A new lane would repeat a seed's bits or a batch's rows, and a replay could
  // not follow it. With blocks, it would have to coalesce once more.
  job.may_renew_lanes =
      job.supply->source_class() >= entropy::SourceClass::kKernel &&
      choice->source->driver().rate() == entropy::Driver::Rate::kPlentiful &&
      job.rows == nullptr && job.opening == nullptr && !job.shares_tries &&
      !job.plan->method->has_blocks();
  return absl::OkStatus();
}

absl::StatusOr<v1::EstimateResponse> Dispatcher::Estimate(
    v1::SubscribeRequest request, entropy::Waiter& waiter) {
  if (request.length_case() == v1::SubscribeRequest::LENGTH_NOT_SET) {
    request.set_count(kSamplesToEstimate);
  }
  RO_ASSIGN_OR_RETURN(
      const Job job,
      PrepareUnder(*policy(), memory_, request, waiter, /*is_estimate=*/true));
  const catalog::Plan& plan = *job.plan;
  if (!std::isfinite(plan.steps_per_sample)) {
    return Fail(v1::Failure::REASON_BUDGET_SPENT, "block_length",
                "no run of the pilot coalesced within a block; ", plan.advice);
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

absl::Status Dispatcher::Calibrate(const Policy& policy,
                                   entropy::Waiter& waiter) {
  // Whether a model is sound must not depend on who else is subscribed.
  Quota memory(policy.limits().total_model_bytes());
  for (const Policy::Named& named : policy.named()) {
    v1::SubscribeRequest request;
    request.set_name(named.entry.name());
    request.set_forever(true);
    if (const absl::Status status =
            PrepareUnder(policy, memory, request, waiter).status();
        !status.ok())
      return WithContext("model " + request.name() + ": ", status);
  }
  return absl::OkStatus();
}

absl::Status Dispatcher::Adopt(Policy next, entropy::Waiter& waiter) {
  next.Inherit(*policy());
  RO_RETURN_IF_ERROR(Calibrate(next, waiter));
  const v1::Limits& limits = next.limits();
  places_.SetLimit(limits.subscriptions());
  memory_.SetLimit(limits.total_model_bytes());
  room_.SetLimit(limits.queued_bytes());
  cache_.SetLimits(limits.cached_models(),
                   static_cast<double>(limits.cache_bytes()));
  auto adopted = std::make_shared<const Policy>(std::move(next));
  const std::lock_guard lock(policy_mutex_);
  policy_.swap(adopted);
  return absl::OkStatus();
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
  status.set_cached_models(
      static_cast<uint32_t>(cache_.size() + policy()->named().size()));
  status.set_worker_threads(policy()->limits().threads());
  status.set_reserved_bytes(memory_.in_use());
  status.set_queued_bytes(room_.in_use());
  status.set_solved(totals_.solved);
  return status;
}

}  // namespace readonce::workers
