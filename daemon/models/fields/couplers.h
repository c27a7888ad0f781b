// Wilson's layered couplers, which let chains on real numbers coalesce. Each is
// a random non-decreasing step function whose value at any one argument has the
// wanted law. Nearby arguments get the very same double, so bounds meet
// exactly.
#ifndef READONCE_DAEMON_MODELS_FIELDS_COUPLERS_H_
#define READONCE_DAEMON_MODELS_FIELDS_COUPLERS_H_

#include <cmath>

#include "entropy/draws/continuous.h"

namespace readonce::models {

// A coupler whose value at `mean` is normal with that mean.
//
// The area under the density is cut into horizontal layers, with the left half
// turned upside down so that none is narrow. Given its layer, the normal is
// uniform on it, and a lattice of the layer's width couples all its shifts.
class MultishiftCoupler {
 public:
  MultishiftCoupler(double deviation, entropy::BitStream& bits) {
    const double normal = entropy::DrawNormal(bits);
    const double height =
        entropy::PortableExp(-normal * normal / 2) * bits.Fraction();
    const double own_side = std::sqrt(-2 * entropy::PortableLog(height));
    const double far_side = std::sqrt(-2 * entropy::PortableLog(1 - height));
    point_ = deviation * normal;
    right_ = deviation * (normal < 0 ? far_side : own_side);
    width_ = deviation * (own_side + far_side);
  }

  double operator()(double mean) const {
    return std::floor((mean + right_ - point_) / width_) * width_ + point_;
  }

 private:
  double point_;
  double right_;
  double width_;
};

// A coupler whose value at `scale` is gamma with that scale.
//
// Gamma(shape) is Gamma(shape + 1) times exp(-E / shape), with E exponential,
// and E is uniform on a layer whose width is Gamma(2). So a lattice couples the
// logarithms.
class MultiscaleCoupler {
 public:
  MultiscaleCoupler(double shape, entropy::BitStream& bits)
      : factor_(entropy::DrawGamma(shape + 1, bits)),
        width_(entropy::DrawGamma(2, bits) / shape),
        phase_(bits.Fraction()) {}

  double operator()(double scale) const {
    return factor_ *
           entropy::PortableExp(
               (std::floor(entropy::PortableLog(scale) / width_ + phase_) -
                phase_) *
               width_);
  }

 private:
  double factor_;
  double width_;
  double phase_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_FIELDS_COUPLERS_H_
