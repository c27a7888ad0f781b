// The cascade chain's geometry, which all lanes share. The window's lattice is
// cut into equal cells, each at least twice the range wide unless it spans the
// window, so a point's neighbours lie in 2 of them along each axis. The scan
// takes the cells in turn, and within each goes by the steps and then by the
// hidden bits.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_CELLS_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_CELLS_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "daemon/models/points/cascade/clustered_process.h"
#include "daemon/models/points/factor_table.h"
#include "daemon/models/points/lattice.h"
#include "daemon/models/points/thinning.h"

namespace readonce::models {

// A point, with where it lies among the cells.
struct CellPoint {
  LazyPoint lazy;
  Steps steps;
  // Its step's number in the order of the scan. The high bits are its cell's.
  uint64_t key;
};

class Cells {
 public:
  // Returns why the window is beyond the lattice, or else nothing.
  static std::string Objection(const ClusteredProcess& process);

  // `root_rate` is that of the proposals where the weight is `top_weight`.
  Cells(const ClusteredProcess& process, double root_rate, double top_weight);

  const Lattice& lattice() const { return lattice_; }
  int dimensions() const { return lattice_.dimensions(); }
  bool periodic() const { return periodic_; }
  // How many cells there are in all, and along one axis.
  uint32_t size() const {
    return cuts_.count[0] * cuts_.count[1] * cuts_.count[2];
  }
  uint32_t count(int axis) const { return cuts_.count[axis]; }
  // A cell is 2^bits steps long on an axis, and has 2^cell_bits() in all.
  uint32_t bits(int axis) const { return cuts_.bits[axis]; }
  uint32_t cell_bits() const { return cell_bits_; }
  uint32_t CellOf(uint64_t key) const {
    return static_cast<uint32_t>(key >> cell_bits_);
  }

  // Coarse distances are in the ruler's unit, and a step is `scale` of that.
  const Ruler& ruler() const { return ruler_; }
  float scale(int axis) const { return scale_[axis]; }
  // Whether one point may be in range of another both ways round a torus.
  bool is_narrow_torus() const { return is_narrow_torus_; }

  // Gives a new point, none of whose hidden bits is drawn. In these three,
  // `kAxes` is at least the number of dimensions.
  template <int kAxes>
  void SetByKey(uint64_t key, CellPoint& point) const {
    uint32_t cell = CellOf(key);
    point.key = key;
    Steps steps = {};
    for (int axis = 0; axis < kAxes; key >>= bits(axis++)) {
      const uint32_t along = axis + 1 < kAxes ? cell % count(axis) : cell;
      cell /= count(axis);
      steps[axis] = along << bits(axis) |
                    (static_cast<uint32_t>(key) & ((1U << bits(axis)) - 1));
    }
    point.steps = steps;
    point.lazy = lattice_.PointIn(steps);
  }
  template <int kAxes>
  uint64_t KeyOf(const Steps& steps) const {
    uint64_t cell = 0;
    uint64_t within = 0;
    for (int axis = kAxes; axis-- > 0;) {
      cell = cell * count(axis) + (steps[axis] >> bits(axis));
      within = within << bits(axis) | (steps[axis] & ((1U << bits(axis)) - 1));
    }
    return cell << cell_bits_ | within;
  }
  // The squared coarse distance, the shortest way.
  template <int kAxes>
  float Squared(const Steps& a, const Steps& b) const {
    float squared = 0;
    for (int axis = 0; axis < kAxes; ++axis) {
      uint32_t apart = std::max(a[axis], b[axis]) - std::min(a[axis], b[axis]);
      if (periodic_) apart = std::min(apart, lattice_.steps()[axis] - apart);
      const float offset = static_cast<float>(apart) * scale_[axis];
      squared += offset * offset;
    }
    return squared;
  }

  // Whether the scan meets `a` before `b`.
  bool IsBefore(CellPoint& a, CellPoint& b, entropy::BitStream& bits) const {
    if (a.key != b.key) [[likely]]
      return a.key < b.key;
    lattice_.Reveal(a.lazy, 0, bits);
    lattice_.Reveal(b.lazy, 0, bits);
    return a.lazy.at < b.lazy.at;
  }

  // Returns true with probability (the weight at the point) / top_weight.
  bool Keeps(CellPoint& point, entropy::BitStream& bits) const {
    const auto lazy = [&]() -> LazyPoint& { return point.lazy; };
    return thinnings_.empty() ||
           thinnings_[CellOf(point.key)].Keeps(lazy, lazy, lattice_, bits);
  }

 private:
  struct Cuts {
    Steps count = {1, 1, 1};
    Steps bits = {};
    Steps steps = {1, 1, 1};
  };
  static Cuts Cut(const ClusteredProcess& process, double root_rate);
  // Sets the thinning of the cells from `low` up to `high`.
  void AddThinnings(const WeightRange& wider, Steps low, Steps high,
                    double top_weight);

  Cuts cuts_;
  Lattice lattice_;
  bool periodic_;
  bool is_narrow_torus_ = false;
  uint32_t cell_bits_;
  Ruler ruler_;
  std::array<float, 3> scale_ = {};
  std::vector<Thinning> thinnings_;  // It is empty if the weight is constant.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_CELLS_H_
