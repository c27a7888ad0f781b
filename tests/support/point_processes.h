// Shorthands with which tests build a box and a pair-interaction process.
#ifndef READONCE_TESTS_SUPPORT_POINT_PROCESSES_H_
#define READONCE_TESTS_SUPPORT_POINT_PROCESSES_H_

#include <memory>
#include <vector>

#include "daemon/models/points/point_process.h"

namespace readonce::testing {

inline models::Region::Shape BoxShape(const std::vector<double>& sides,
                                      bool periodic = false) {
  models::Region::Shape shape{static_cast<int>(sides.size()), {}, periodic};
  std::copy(sides.begin(), sides.end(), shape.box.high.begin());
  return shape;
}

inline models::PointProcess PairProcess(double beta,
                                        const models::PairInteraction& pairs,
                                        const models::Region::Shape& shape) {
  return {std::make_shared<const models::Region>(shape), beta, {pairs}};
}

}  // namespace readonce::testing

#endif  // READONCE_TESTS_SUPPORT_POINT_PROCESSES_H_
