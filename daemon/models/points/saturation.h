// Geyer's saturation term: each point has the factor gamma^min(most, the number
// of its neighbours closer than radius). The sweep uses Judge(). Stitching
// handles the term in stitch/neighbour_counts.h, and cascade/ is a chain that
// is made for it.
#ifndef READONCE_DAEMON_MODELS_POINTS_SATURATION_H_
#define READONCE_DAEMON_MODELS_POINTS_SATURATION_H_

#include <algorithm>
#include <span>

#include "daemon/models/points/closeness.h"
#include "daemon/models/points/many_body_term.h"

namespace readonce::models {

class Saturation final : public ManyBodyTerm {
 public:
  static constexpr std::string_view kKind = "saturation";

  // gamma is not 1, and all three are above 0.
  Saturation(double gamma, double radius, double most,
             const Region::Shape& shape);

  double gamma() const { return gamma_; }
  double radius() const { return are_neighbours_.radius(); }
  double most() const { return most_; }

  std::string_view kind() const override { return kKind; }
  // A point changes the counts of its neighbours, which depend on theirs.
  double range() const override { return 2 * radius(); }
  double shown_range() const override { return radius(); }
  double stability() const override;
  double ConflictChance(double distance) const override;
  Label Judge(std::span<const NearPoint> neighbours, Logic& logic,
              entropy::BitStream& bits) const override;

 private:
  class Neighbourhood;

  // What one more neighbour adds to the exponent of a point that has `count`.
  double Gain(double count) const {
    return std::clamp(most_ - count, 0.0, 1.0);
  }

  double gamma_;
  Closeness are_neighbours_;
  double most_;
  // The most that one more point can add to the exponent.
  double most_gain_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SATURATION_H_
