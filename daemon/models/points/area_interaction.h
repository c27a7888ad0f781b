// The area-interaction process in the plane or on a 2-D torus, with density
// beta^n eta^(n - area of the union of the points' discs / (pi radius^2)). It
// clusters for eta > 1, and is regular for eta < 1.
//
// No area is computed. A Poisson process of probes with rate |log eta| / (pi
// radius^2) misses a set with just the probability that its area calls for.
#ifndef READONCE_DAEMON_MODELS_POINTS_AREA_INTERACTION_H_
#define READONCE_DAEMON_MODELS_POINTS_AREA_INTERACTION_H_

#include <optional>
#include <span>

#include "daemon/models/points/many_body_term.h"
#include "daemon/models/regions/region.h"
#include "entropy/draws/poisson.h"

namespace readonce::models {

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

  // Stitching calls this, for eta < 1 only. The factor for uniting two patterns
  // is then at most 1, and is a product over the points of the first. This
  // returns true with probability one such point's factor. `own` are the
  // offsets from it to the earlier points of its own pattern and to the given
  // points, and `other` those to the points of the other pattern.
  bool Unites(std::span<const Place> own, std::span<const Place> other,
              entropy::BitStream& bits) const;

 private:
  // Draws a probe in the box around a point's disc, and returns its offset from
  // the centre, or nothing if it misses the disc. `neighbours` only sets the
  // work that is charged.
  std::optional<Place> DrawProbe(size_t neighbours,
                                 entropy::BitStream& bits) const;
  bool Covers(const Place& centre, const Place& probe) const;

  bool clusters_;
  double eta_;
  double radius_;
  Place period_;  // Infinite in the plane.
  // Probes fall in a box around the point, whose sides are twice these.
  Place half_sides_;
  entropy::Poisson probes_;
  double stability_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_AREA_INTERACTION_H_
