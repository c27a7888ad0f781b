#include "daemon/catalog/points/point_methods.h"

#include <algorithm>

#include "daemon/catalog/failure.h"

namespace readonce::catalog {

// The table. ROW(Name) declares and calls Name(), which methods/ defines. Where
// two methods tie, the earlier is chosen.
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

}  // namespace

std::vector<const PointMethod*> PointMethodsFor(std::string_view model) {
  std::vector<const PointMethod*> rows;
  for (const PointMethod& row : AllPointMethods()) {
    if (row.models.empty() || Lists(row.models, model)) rows.push_back(&row);
  }
  return rows;
}

std::vector<Candidate> OpenMethods::CandidatesFor(
    const PointProblem& problem) const {
  std::vector<Candidate> candidates;
  for (const PointMethod* row : rows)
    candidates.emplace_back(row->candidate(problem)).name = row->name;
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
