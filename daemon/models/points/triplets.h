// Geyer's triplet term: the factor gamma for each three points that are all
// closer than radius to each other.
#ifndef READONCE_DAEMON_MODELS_POINTS_TRIPLETS_H_
#define READONCE_DAEMON_MODELS_POINTS_TRIPLETS_H_

#include <span>

#include "daemon/models/points/closeness.h"
#include "daemon/models/points/many_body_term.h"

namespace readonce::models {

class Triplets final : public ManyBodyTerm {
 public:
  static constexpr std::string_view kKind = "triplets";

  // gamma is below 1, and radius above 0.
  Triplets(double gamma, double radius, const Region::Shape& shape)
      : gamma_(gamma), are_close_(radius, shape) {}

  std::string_view kind() const override { return kKind; }
  double range() const override { return are_close_.radius(); }
  double stability() const override { return 1; }
  double ConflictChance(double distance) const override;
  Label Judge(std::span<const NearPoint> neighbours, Logic& logic,
              entropy::BitStream& bits) const override;

 private:
  double gamma_;
  Closeness are_close_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_TRIPLETS_H_
