// The order in which a sweep scans the window, and the lattice that goes with
// it.
//
// The sweep's axes x, y and z are the window's, from the longest to the
// shortest. The window is cut into bands that run along x, each at least one
// range thick unless the window is thinner. The bands are scanned in turn, each
// in the order of its steps along x, then y, then z, and then of the hidden
// bits.
#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_BANDS_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_BANDS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/factor_table.h"
#include "daemon/models/points/lattice.h"
#include "daemon/models/points/point_process.h"

namespace readonce::models {

// A band's index is its position along y and z.
using BandIndex = std::array<uint32_t, 2>;

// The bands' thickness is chosen so that a proposal finds nearly all of its
// neighbours in its own band among the last kWindow proposals and the next
// kWindow old points. One 64-bit mask can then stand for them.
class Bands {
 public:
  static constexpr uint32_t kWindow = 32;

  explicit Bands(const PointProcess& process);

  const Lattice& lattice() const { return lattice_; }
  int dimensions() const { return lattice_.dimensions(); }
  bool periodic() const { return lattice_.region().shape().periodic; }

  // Returns the number of steps along x.
  uint32_t length() const { return lattice_.steps()[cuts_.window_axis[0]]; }
  // Here `across` is 0 for y and 1 for z. On that axis there are count() bands,
  // each 2^bits() steps thick.
  uint32_t count(int across) const { return cuts_.count[across]; }
  uint32_t bits(int across) const { return cuts_.bits[across]; }
  uint32_t cross_bits() const { return bits(0) + bits(1); }

  // Coarse coordinates and lengths are floats, in units of one step along x. In
  // that unit, scale() is a step across and thickness() is a band's.
  const Ruler& ruler() const { return ruler_; }
  float scale(int across) const { return scale_[across]; }
  float thickness(int across) const {
    return scale(across) * static_cast<float>(1U << bits(across));
  }
  // Points whose coarse coordinates differ by more than this on any axis do not
  // interact. It is a whole number, and covers the process's full range.
  float reach() const { return reach_; }

  // A point's key is x << cross_bits() | y << bits(1) | z, in steps from its
  // band's corner. So keys sort in the order of the scan.
  Steps StepsOf(const BandIndex& band, uint64_t key) const;
  uint64_t KeyOf(const LazyPoint& point) const;
  BandIndex BandOf(const LazyPoint& point) const;
  // Returns the box, in the window's coordinates, of the steps from `low` up to
  // but not including `high` on the sweep's axes.
  Box BoxOf(const Steps& low, const Steps& high) const {
    return lattice_.BoxOf(ToWindow(low), ToWindow(high));
  }

 private:
  struct Cuts {
    // This gives the window's axis for each of x, y and z.
    std::array<int, 3> window_axis = {0, 1, 2};
    std::array<int, 3> own_axis = {};  // The inverse.
    BandIndex count = {1, 1};
    std::array<uint32_t, 2> bits = {};
    Steps steps = {1, 1, 1};  // By the window's axes.
    // This is the Lattice's `cell`, which sets the precision of the output.
    double cell = 0;
  };
  static Cuts Cut(const PointProcess& process);

  // Reorders from the sweep's axes to the window's.
  Steps ToWindow(const Steps& steps) const;

  Cuts cuts_;
  Lattice lattice_;
  Ruler ruler_;
  std::array<float, 2> scale_ = {};
  float reach_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_BANDS_H_
