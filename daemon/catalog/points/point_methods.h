// The table of methods for point processes. The choice of a method, `method`
// and its help, the limits on memory, the advice in a refusal and the tests'
// coverage all read it. Each row's file is in methods/.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/chooser.h"
#include "daemon/models/points/point_process.h"

namespace readonce::catalog {

// A point process that a request wants sampled.
struct PointProblem {
  models::PointProcess process;
  std::string model;  // Such as "strauss-hard".
  // What to change if it is too dear, such as "lower beta".
  std::string advice;
  // It is set if the law is conditioned on this count. The process's beta is
  // then chosen for speed, after `offer`, which may see 0, and before
  // `candidate`. A method ignores the count: its caller rejects the samples
  // with another.
  std::optional<double> count = std::nullopt;
  // Whether it is a Strauss or hard-core process, with no given points, whose
  // range exceeds the window's diameter. All pairs then have the same factor.
  bool is_clique = false;
};

// What a method says of a problem before it builds anything. All but the last
// two must hold at any beta, since searches for one do not ask again.
struct Offer {
  // Why it cannot sample the problem, to follow "`method` NAME ". It is empty
  // if it can.
  std::string objection = {};
  // These give a lane's memory: the rate of the Poisson process that it
  // proposes, over beta, and the bytes for each of those points. With types,
  // terms or given points, see PointProcess::rate_per_beta().
  double rate_per_beta = 1;
  double bytes_per_proposal = 0;
  // The methods that are not worth a trial beside this one. They are left out
  // unless a request names them, even if this one is then refused.
  std::vector<std::string_view> supersedes = {};
  // Whether this one is itself not worth a trial, unless a request names it.
  bool is_hopeless = false;
};

// One row. It declines the terms, types and given points that it does not list.
// Every kind of window reaches `offer`.
struct PointMethod {
  // As in `method`, and in the Method::Info of what it builds.
  std::string name;
  // The models that it is offered for, such as "strauss-hard". If it lists
  // none, it is for all.
  std::vector<std::string_view> models = {};
  // Those that it is not offered for, because it would always decline them.
  std::vector<std::string_view> but_not = {};
  // The kinds of many-body term that it handles, as in ManyBodyTerm::kind().
  std::vector<std::string_view> terms = {};
  bool takes_types = false;
  bool takes_given = false;
  // Whether it is used only by a request that names it.
  bool only_if_named = false;
  // Whether the expected time for a sample is infinite. Such a row must also be
  // `only_if_named`, and set Method::Info::unbounded.
  bool unbounded = false;
  // Both functions are required. This one is asked only about problems that
  // pass the lists above.
  Offer (*offer)(const PointProblem&) = nullptr;
  // Its kind, its forecast and how to build it, for a problem that it accepts.
  // The name is filled in from this row. Its `objection` and `only_if_named`
  // are not read.
  Candidate (*candidate)(const PointProblem&) = nullptr;
};

// The rows that are offered for a model, in the table's order.
std::vector<const PointMethod*> PointMethodsFor(std::string_view model);

// The rows that a request leaves open, and what they need at most.
struct OpenMethods {
  std::vector<const PointMethod*> rows;
  double rate_per_beta = 0;
  double bytes_per_beta = 0;  // For each unit of the region's mass.

  std::vector<Candidate> CandidatesFor(const PointProblem& problem) const;
};

// The row that `method` names, or if that is empty, all that accept the problem
// unasked and are not superseded. If there is none, the error gives the
// objections.
absl::StatusOr<OpenMethods> OpenMethodsFor(const PointProblem& problem,
                                           const std::string& method);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_
