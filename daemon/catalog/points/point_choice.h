#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_CHOICE_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_CHOICE_H_

#include <functional>
#include <memory>
#include <string>

#include "daemon/catalog/plan.h"
#include "daemon/models/points/point_process.h"

namespace readonce::catalog {

// The ways to sample a family of point processes that a request leaves open.
struct PointMethods {
  // Null if coupling cannot serve.
  std::function<std::unique_ptr<Planner>(const models::PointProcess&)> couple =
      nullptr;
  // How many times as dear that is as the sweep's formula says.
  double coupling_factor = 1;
  bool stitch = false;
  // The one of the two that the request names, if it rules out the other.
  enum class Only { kEither, kCoupling, kStitching } only = Only::kEither;
  // What to change if they are too dear.
  std::string advice;

  bool may_couple() const { return couple && only != Only::kStitching; }
  bool may_stitch() const { return stitch && only != Only::kCoupling; }
};

// The cheapest for the model, the count and the kind of source. Formulas decide
// where their answer is clear, or matters little. Otherwise pilots race.
std::unique_ptr<Planner> NewPointChoice(const models::PointProcess& process,
                                        const PointMethods& methods);

// The work of its first sample, by the formulas alone.
double GuessWork(const models::PointProcess& process,
                 const PointMethods& methods);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_CHOICE_H_
