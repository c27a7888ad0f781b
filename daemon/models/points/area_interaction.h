#ifndef READONCE_DAEMON_MODELS_POINTS_AREA_INTERACTION_H_
#define READONCE_DAEMON_MODELS_POINTS_AREA_INTERACTION_H_

#include "daemon/models/points/interaction.h"
#include "daemon/models/regions/region.h"
#include "entropy/draws/poisson.h"

namespace readonce::models {

// The area-interaction process in the plane or on a 2-D torus, with density
// beta^n eta^(n - area of the union of the points' discs / (pi radius^2)).
// It clusters for eta > 1, and is regular for eta < 1.
//
// No area is computed. A Poisson process of probes with rate |log eta| / (pi
// radius^2) misses a set with just the probability that its area calls for.
class AreaInteraction final : public Interaction {
 public:
  // eta and radius are above 0.
  AreaInteraction(double eta, double radius, const Region::Shape& shape);

  double range() const override { return 2 * radius_; }
  double stability() const override { return stability_; }
  Verdict Judge(std::span<Neighbour> neighbours,
                entropy::BitStream& bits) const override;

 private:
  bool Covers(const Neighbour& neighbour, const Place& probe) const;
  // Narrows the verdict: a clustered proposal needs every probe covered.
  void RequireCover(std::span<const Neighbour> neighbours, const Place& probe,
                    Verdict& verdict) const;

  bool clusters_;
  double radius_;
  Place period_;      // Infinite in the plane.
  Place half_sides_;  // Of the box around a proposal in which probes fall.
  entropy::Poisson probes_;
  double stability_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_AREA_INTERACTION_H_
