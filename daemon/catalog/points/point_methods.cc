#include "daemon/catalog/points/point_methods.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/small_copies.h"

namespace readonce::catalog {

// The table. ROW(Name) declares and calls Name(), which methods/ defines. Help
// and refusals list the methods in this order, and of two with the same floor
// (see chooser.cc) the earlier is tried first.
#define ROW(Name)              \
  [] {                         \
    extern PointMethod Name(); \
    return Name();             \
  }()
static const std::vector<PointMethod>& AllPointMethods() {
  static const auto* const kRows = new std::vector<PointMethod>{
      ROW(GibbsMethod),            //
      ROW(CascadeMethod),          //
      ROW(SweepMethod),            //
      ROW(StitchMethod),           //
      ROW(RecyclerMethod),         //
      ROW(BirthDeathMethod),       //
      ROW(IntoAndFromPastMethod),  //
      ROW(DirectPointMethod),      //
  };
  return *kRows;
}
#undef ROW

namespace {

bool Lists(const std::vector<std::string_view>& list, std::string_view name) {
  return std::ranges::find(list, name) != list.end();
}

Offer OfferOf(const PointMethod& row, const PointProblem& problem) {
  const models::PointProcess& process = problem.process;
  for (const auto& term : process.terms) {
    if (!Lists(row.terms, term->kind()))
      return {"takes no " + std::string(term->kind())};
  }
  if (process.marks() > 1 && !row.takes_types) return {"takes no types"};
  if (process.given != nullptr && !row.takes_given) return {"takes no `given`"};
  return row.offer(problem);
}

// Given points, and types that keep to their own parts of the window, can make
// a model easier than any copy.
bool CanBeCopied(const models::PointProcess& process) {
  return process.given == nullptr &&
         (process.marks() == 1 || process.region->shape().raster == nullptr);
}

// The copy is a plain box at the mean intensity. That errs on the easy side,
// since a chain is held up by a window's densest part.
SmallCopy CopyOf(const PointMethod* row, PointProblem problem, double share) {
  models::PointProcess& process = problem.process;
  const int dimensions = process.region->shape().dimensions;
  models::Region::Shape shape{dimensions, process.region->support()};
  process.beta *= process.region->mass();
  for (int axis = 0; axis < dimensions; ++axis) {
    process.beta /= shape.box.side(axis);
    shape.box.high[axis] =
        shape.box.low[axis] +
        shape.box.side(axis) * std::pow(share, 1.0 / dimensions);
  }
  process.region = std::make_shared<const models::Region>(shape);
  process.marking = models::Marking(process.marking.weights());
  if (!OfferOf(*row, problem).objection.empty()) return {};
  return {row->candidate(problem).build, share};
}

}  // namespace

std::vector<const PointMethod*> PointMethodsFor(std::string_view model) {
  std::vector<const PointMethod*> rows;
  for (const PointMethod& row : AllPointMethods()) {
    if ((row.models.empty() || Lists(row.models, model)) &&
        !Lists(row.but_not, model))
      rows.push_back(&row);
  }
  return rows;
}

std::vector<Candidate> OpenMethods::CandidatesFor(
    const PointProblem& problem) const {
  std::vector<Candidate> candidates;
  for (const PointMethod* row : rows) {
    Candidate& candidate = candidates.emplace_back(row->candidate(problem));
    candidate.name = row->name;
    if ((candidate.kind != Candidate::kChain && !candidate.is_dear_to_build) ||
        !CanBeCopied(problem.process))
      continue;
    const double mean = problem.process.beta * problem.process.region->mass();
    candidate.build = WithSmallCopies(
        std::move(candidate.build), mean * rate_per_beta, mean * bytes_per_beta,
        {{.name = row->name,
          .copy = std::bind_front(CopyOf, row, problem),
          .foresees = candidate.is_dear_to_build}});
  }
  return candidates;
}

absl::StatusOr<OpenMethods> OpenMethodsFor(const PointProblem& problem,
                                           const std::string& method) {
  std::vector<std::pair<const PointMethod*, Offer>> offers;
  std::vector<std::string_view> superseded;
  std::string objections;
  for (const PointMethod* row : PointMethodsFor(problem.model)) {
    if (method.empty() ? row->only_if_named : row->name != method) continue;
    const Offer offer = OfferOf(*row, problem);
    if (offer.is_hopeless && method.empty()) continue;
    if (offer.objection.empty()) {
      offers.emplace_back(row, offer);
      superseded.insert(superseded.end(), offer.supersedes.begin(),
                        offer.supersedes.end());
    } else if (method.empty()) {
      absl::StrAppend(&objections, "; ", row->name, " ", offer.objection);
    } else {
      return Declined(method, offer.objection);
    }
  }
  OpenMethods open;
  for (const auto& [row, offer] : offers) {
    if (Lists(superseded, row->name)) continue;
    open.rows.push_back(row);
    open.rate_per_beta = std::max(open.rate_per_beta, offer.rate_per_beta);
    open.bytes_per_beta = std::max(
        open.bytes_per_beta, offer.rate_per_beta * offer.bytes_per_proposal);
  }
  if (open.rows.empty())
    return Invalid("model", "no method samples this model", objections);
  return open;
}

}  // namespace readonce::catalog
