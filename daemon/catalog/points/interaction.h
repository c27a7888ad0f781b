// What a point process's file in entries/ gives: its interaction. The window,
// the count and the methods are the same for all.
#ifndef READONCE_DAEMON_CATALOG_POINTS_INTERACTION_H_
#define READONCE_DAEMON_CATALOG_POINTS_INTERACTION_H_

#include <cmath>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/models/points/pattern_statistics.h"
#include "daemon/models/points/point_process.h"
#include "google/protobuf/message.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

// What a point process's own fields say. A hybrid multiplies several.
struct Interaction {
  // A symmetric matrix, by the two types.
  std::vector<models::PairInteraction> pairs = {models::NoInteraction()};
  // What to change if the model is too dear.
  std::string advice;
  models::Terms terms = {};
  std::vector<std::string> type_names = {};  // Or none.
  // Each is listed both ways round, until the betas show which type is given.
  std::vector<models::Attraction> attractions = {};
  // One for each parameter in which the model is an exponential family.
  std::vector<models::PatternStatistic> statistics = {};

  uint32_t types() const {
    return static_cast<uint32_t>(std::lround(std::sqrt(pairs.size())));
  }
};

// Returns the interaction in any point process's message, for a window of this
// shape. It calls the InteractionOf() in that model's file.
absl::StatusOr<Interaction> AnyInteractionOf(
    const google::protobuf::Message& message,
    const models::Region::Shape& shape);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_INTERACTION_H_
