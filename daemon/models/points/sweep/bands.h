#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_BANDS_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_BANDS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/factor_table.h"
#include "daemon/models/points/lattice.h"
#include "daemon/models/points/point_process.h"

namespace readonce::models {

// A band's place among the others, on the two axes across the scan.
using BandIndex = std::array<uint32_t, 2>;

// The order of a sweep. Its axes are the window's from the longest to the
// shortest, so that x is the longest. The window is cut across y and z into
// bands, each at least one range thick. They are taken in turn, each in the
// order of x, then y, then z, then of the bits that a step leaves hidden.
//
// A band is as thick as lets a proposal find nearly all of its neighbours among
// the last kWindow proposals and the next kWindow old points.
class Bands {
 public:
  static constexpr uint32_t kWindow = 32;

  explicit Bands(const PointProcess& process);

  const Lattice& lattice() const { return lattice_; }
  int dimensions() const { return lattice_.dimensions(); }
  bool periodic() const { return lattice_.region().shape().periodic; }

  // The steps along x.
  uint32_t length() const { return lattice_.steps()[cuts_.window_axis[0]]; }
  // Here `across` is 0 for y and 1 for z. A band is 2^bits steps thick.
  uint32_t count(int across) const { return cuts_.count[across]; }
  uint32_t bits(int across) const { return cuts_.bits[across]; }
  uint32_t cross_bits() const { return bits(0) + bits(1); }

  // Coarse lengths are in steps along x.
  const Ruler& ruler() const { return ruler_; }
  float scale(int across) const { return scale_[across]; }
  float thickness(int across) const {
    return scale(across) * static_cast<float>(1U << bits(across));
  }
  // Points that are farther apart on any one axis do not interact. It is whole.
  float reach() const { return reach_; }

  // A point's key is x << cross_bits() | y << bits(1) | z, within its band.
  Steps StepsOf(const BandIndex& band, uint64_t key) const;
  uint64_t KeyOf(const LazyPoint& point) const;
  BandIndex BandOf(const LazyPoint& point) const;
  // From steps along x, y and z. `high` is the first beyond the box.
  Box BoxOf(const Steps& low, const Steps& high) const {
    return lattice_.BoxOf(ToWindow(low), ToWindow(high));
  }

 private:
  struct Cuts {
    std::array<int, 3> window_axis = {0, 1, 2};
    std::array<int, 3> own_axis = {};  // The inverse.
    BandIndex count = {1, 1};
    std::array<uint32_t, 2> bits = {};
    Steps steps = {1, 1, 1};  // By the window's axes.
    double cell = 0;
  };
  static Cuts Cut(const PointProcess& process);

  Steps ToWindow(const Steps& steps) const;

  Cuts cuts_;
  Lattice lattice_;
  Ruler ruler_;
  std::array<float, 2> scale_ = {};
  float reach_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_BANDS_H_
