#ifndef READONCE_DAEMON_MODELS_POINTS_AREA_INTERACTION_H_
#define READONCE_DAEMON_MODELS_POINTS_AREA_INTERACTION_H_

#include <optional>
#include <span>

#include "daemon/models/points/many_body_term.h"
#include "daemon/models/regions/region.h"
#include "entropy/draws/poisson.h"

namespace readonce::models {

// The area-interaction process in the plane or on a 2-D torus, with density
// beta^n eta^(n - area of the union of the points' discs / (pi radius^2)).
// It clusters for eta > 1, and is regular for eta < 1.
//
// No area is computed. A Poisson process of probes with rate |log eta| / (pi
// radius^2) misses a set with just the probability that its area calls for.
class AreaInteraction final : public ManyBodyTerm {
 public:
  static constexpr std::string_view kRepelling = "area-interaction that repels";
  static constexpr std::string_view kClustering =
      "area-interaction that clusters";

  // eta and radius are above 0.
  AreaInteraction(double eta, double radius, const Region::Shape& shape);

  std::string_view kind() const override {
    return clusters_ ? kClustering : kRepelling;
  }
  double range() const override { return 2 * radius_; }
  double stability() const override { return stability_; }
  double ConflictChance(double distance) const override;
  Label Judge(std::span<const NearPoint> neighbours, Logic& logic,
              entropy::BitStream& bits) const override;

  // For stitching, if it repels: the factor for uniting two patterns is then at
  // most 1, and is a product over the points of the first. This returns true
  // with probability one point's factor. `own` are the offsets to the earlier
  // points of its own pattern and to the given ones, and `other` to all the
  // points of the other pattern.
  bool Unites(std::span<const Place> own, std::span<const Place> other,
              entropy::BitStream& bits) const;

 private:
  // As an offset from the disc's centre. Empty if it misses the disc.
  std::optional<Place> DrawProbe(size_t neighbours,
                                 entropy::BitStream& bits) const;
  bool Covers(const Place& centre, const Place& probe) const;

  bool clusters_;
  double eta_;
  double radius_;
  Place period_;      // Infinite in the plane.
  Place half_sides_;  // Of the box around a proposal in which probes fall.
  entropy::Poisson probes_;
  double stability_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_AREA_INTERACTION_H_
