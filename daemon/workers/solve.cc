// Dispatcher::Solve(): a model's normalising constant and marginals, and the
// log-probabilities or the statistics of given states.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/site_model.h"
#include "daemon/versions/protobuf.h"
#include "daemon/workers/dispatcher.h"
#include "daemon/workers/job_lane.h"
#include "entropy/status_macros.h"

namespace readonce::workers {
namespace {

// With fewer, the standard error would itself be too unsure.
constexpr uint64_t kLeastPathSamples = 40;
constexpr uint64_t kMostPathSamples = 10'000'000;

uint32_t SitesIn(const v1::Layout& layout) {
  return std::accumulate(layout.shape().begin(), layout.shape().end(), 1U,
                         std::multiplies());
}

// `values` are those that a site may hold. A point process has none.
absl::Status CheckState(const v1::Sample& state, int number,
                        const v1::Layout& layout,
                        const std::vector<int32_t>& values) {
  const auto refuse = [&](const auto&... parts) {
    return Invalid("states", "state ", number,
                   " of `states`, counting from 0, ", parts...);
  };
  if (layout.dimensions() > 0) {
    const std::array axes = {&state.x(), &state.y(), &state.z()};
    for (uint32_t axis = 0; axis < 3; ++axis) {
      if (axes[axis]->size() !=
              (axis < layout.dimensions() ? state.x_size() : 0) ||
          !state.values().empty() ||
          !std::ranges::all_of(*axes[axis],
                               [](double at) { return std::isfinite(at); }))
        return refuse("must have ", layout.dimensions(),
                      " finite coordinates for each point");
    }
    if (state.mark_size() != (layout.marked() ? state.x_size() : 0))
      return refuse(layout.marked() ? "must have a mark for each point"
                                    : "has marks, but the model has no types");
    return absl::OkStatus();
  }
  if (std::cmp_not_equal(state.values_size(), SitesIn(layout)))
    return refuse("must have a value for each of the ", SitesIn(layout),
                  " sites; got ", state.values_size());
  for (const int32_t value : state.values()) {
    if (!std::ranges::binary_search(values, value))
      return refuse("has the value ", value, ", which no site may take");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<v1::SolveResponse> Dispatcher::Solve(
    v1::SubscribeRequest request, entropy::Waiter& waiter) {
  if (!request.each().empty() || request.forever() || request.count() > 1)
    return Invalid(
        "each",
        "solve gives one answer for one model; leave out `each` and `count`");
  if (request.has_recording())
    return Invalid("recording", "solve gives no receipt; leave it out");
  const std::shared_ptr<const Policy> rules = policy();
  RO_ASSIGN_OR_RETURN(const Subject subject,
                      SubjectOf(*rules, request, nullptr));
  RO_ASSIGN_OR_RETURN(const catalog::PlanOptions options,
                      rules->OptionsOf(request, subject.named));
  const catalog::Recipe& recipe = subject.model->recipe();
  if (!request.statistics() && recipe.site_model == nullptr)
    return Invalid("model",
                   "solve finds log Z for ising, potts, lattice-gas, "
                   "factor-graph, domino and linear-extension only");
  if (request.path_samples() > 0 &&
      (request.path_samples() < kLeastPathSamples ||
       request.path_samples() > kMostPathSamples))
    return Invalid("path_samples", "`path_samples` must be from ",
                   kLeastPathSamples, " to ", kMostPathSamples);
  std::vector<Quota::Share> held;
  catalog::Recipe needs;
  const auto reserve = [&](double bytes) -> absl::Status {
    needs.shared_bytes += bytes;
    RO_RETURN_IF_ERROR(rules->MemoryFor(needs, 0).status());
    RO_ASSIGN_OR_RETURN(held.emplace_back(),
                        Reserve(memory_, bytes, "solving needs"));
    return absl::OkStatus();
  };
  RO_RETURN_IF_ERROR(reserve(recipe.shared_bytes + recipe.answer_bytes));
  const catalog::SiteModel sites =
      recipe.site_model != nullptr ? recipe.site_model() : catalog::SiteModel();
  for (int i = 0; i < request.states_size(); ++i)
    RO_RETURN_IF_ERROR(
        CheckState(request.states(i), i, recipe.layout, sites.values));

  v1::SolveResponse solution;
  solution.mutable_notes()->Add(recipe.notes.begin(), recipe.notes.end());
  solution.mutable_warnings()->Add(recipe.warnings.begin(),
                                   recipe.warnings.end());
  if (request.statistics()) {
    RO_ASSIGN_OR_RETURN(const auto statistics, subject.model->GetStatistics());
    RO_RETURN_IF_ERROR(reserve(8.0 * request.states_size() *
                               static_cast<double>(statistics->names.size())));
    solution.mutable_names()->Add(statistics->names.begin(),
                                  statistics->names.end());
    const absl::Status status = catalog::WithoutBits(
        options.budget, waiter, [&](entropy::BitStream& bits) {
          for (const v1::Sample& state : request.states()) {
            const std::vector<double> values = statistics->of(state, bits);
            solution.mutable_statistics()->Add(values.begin(), values.end());
          }
        });
    if (!status.ok()) return status;
    ++totals_.solved;
    return solution;
  }

  *solution.mutable_names() = recipe.layout.names();
  const absl::Status exact = catalog::SolveExactly(
      sites, SitesIn(recipe.layout), options.budget,
      std::min(static_cast<double>(rules->limits().model_bytes()), 0x1p30),
      reserve, waiter, solution);
  if (absl::IsOutOfRange(exact) || absl::IsResourceExhausted(exact)) {
    if (sites.path.field.empty())
      return WithContext("", exact, "; use a smaller model, or raise `budget`");
    if (request.path_samples() == 0)
      return WithContext("", exact,
                         "; to estimate log Z from exact samples instead, give "
                         "`path_samples`, such as 1000");
    held.resize(1);
    RO_RETURN_IF_ERROR(EstimateAlongPath(request,
                                         subject.named != nullptr
                                             ? subject.named->entry.model()
                                             : request.model(),
                                         sites, waiter, solution));
  } else {
    RO_RETURN_IF_ERROR(exact);
  }
  for (const v1::Sample& state : request.states())
    solution.add_log_probabilities(
        sites.log_weight(versions::SpanOf(state.values())) -
        solution.log_partition());
  ++totals_.solved;
  return solution;
}

// The path is cut into equal strata, each with two independent, uniform places
// and one sample at each. The estimate is then unbiased, and the differences
// within the strata give its variance.
absl::Status Dispatcher::EstimateAlongPath(const v1::SubscribeRequest& request,
                                           const v1::Model& model,
                                           const catalog::SiteModel& sites,
                                           entropy::Waiter& waiter,
                                           v1::SolveResponse& solution) {
  const uint64_t strata = request.path_samples() / 2;
  v1::SubscribeRequest batch = request;
  batch.clear_length();
  batch.clear_states();
  batch.clear_path_samples();
  batch.set_lanes(1);
  *batch.mutable_model() = model;
  v1::Column& column = *batch.add_each();
  column.set_name(sites.path.field);
  // The dearest end comes first, so that a refusal wastes least.
  column.add_numbers(sites.path.parameter(1));
  RO_ASSIGN_OR_RETURN(Job job, Prepare(batch, waiter));
  RO_RETURN_IF_ERROR(Connect(job, waiter));

  std::vector<double> places;
  column.clear_numbers();
  try {
    entropy::BitStream bits(job.supply->NewTap(job.label + " path"), waiter);
    for (uint64_t i = 2 * strata; i-- > 0;) {
      places.push_back(
          (std::floor(static_cast<double>(i) / 2) + 1 - bits.Fraction()) /
          static_cast<double>(strata));
      column.add_numbers(sites.path.parameter(places.back()));
    }
    bits.ConfirmHealth();
    totals_.entropy_bits += bits.bits_used();
  } catch (const entropy::Interrupted& interrupted) {
    return Explain(job, interrupted.status(), 0);
  }
  RO_ASSIGN_OR_RETURN(Rows rows, Rows::Check(model, batch.each()));
  job.count = rows.size();
  job.rows = std::make_shared<const Rows>(std::move(rows));

  // A forked child must not destroy the lane, whose source may have a thread.
  const auto end_lane = [&](JobLane* ended) {
    if (!waiter.forked()) delete ended;
  };
  const std::unique_ptr<JobLane, decltype(end_lane)> owner(
      new JobLane(job, 0, waiter), end_lane);
  JobLane& lane = *owner;
  v1::Sample sample;
  v1::Stats stats;
  double sum = 0;
  double squares = 0;
  double last = 0;
  for (size_t i = 0; i < places.size(); ++i) {
    const absl::Status drawn = lane.Draw(sample);
    lane.Report(stats);
    if (!drawn.ok()) return Explain(job, drawn, i);
    const double slope =
        sites.path.slope(versions::SpanOf(sample.values()), places[i]);
    sum += slope;
    if (i % 2 == 1) squares += (slope - last) * (slope - last);
    last = slope;
  }
  const auto count = static_cast<double>(places.size());
  solution.set_log_partition(sites.path.first_log_partition + sum / count);
  solution.set_standard_error(std::sqrt(squares) / count);
  solution.add_notes(absl::StrCat("log Z is an estimate, from ", places.size(),
                                  " exact samples on source ",
                                  job.header.source().name()));
  for (const std::string& warning : job.header.warnings()) {
    if (std::ranges::count(solution.warnings(), warning) == 0)
      solution.add_warnings(warning);
  }
  return absl::OkStatus();
}

}  // namespace readonce::workers
