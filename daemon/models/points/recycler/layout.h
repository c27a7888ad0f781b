// The plan that the recycler follows: the window cut into equal cells, and the
// laws of the Poisson counts that it draws. It is built once for a process,
// without random bits, and all lanes share it.
#ifndef READONCE_DAEMON_MODELS_POINTS_RECYCLER_LAYOUT_H_
#define READONCE_DAEMON_MODELS_POINTS_RECYCLER_LAYOUT_H_

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "daemon/models/points/factor_table.h"
#include "daemon/models/points/point_process.h"
#include "daemon/models/points/thinning.h"
#include "daemon/models/regions/weight_range.h"
#include "entropy/draws/categorical.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

class RecyclerLayout {
 public:
  // The narrowest cell has 2^9 steps, so about one pair in range in fifty is a
  // near tie. Finer steps would waste bits on the points that are thrown away.
  static constexpr uint32_t kCellBits = 9;
  // A cell is at least this many ranges wide, which is 2 and a margin for
  // hidden bits. So must a torus be, or two points could be in range both ways
  // round.
  static constexpr double RangesACell(uint32_t cell_bits = kCellBits) {
    return (1 << cell_bits) / ((1 << cell_bits) / 2.0 - 7.5);
  }
  // A window that fills this share of its bounding box, at its greatest weight,
  // is never too sparse for complete().
  static constexpr double kLeastFilledShare = 1.0 / 8;

  // How the cells lie along x or y. Lengths are in steps of the lattice.
  struct Axis {
    int32_t cells = 1;
    // A cell is 2^cell_bits long. The box round a point in which new points are
    // drawn is 2^box_bits long. Neither number is above 10, so that three
    // offsets fit in 32 bits.
    uint32_t cell_bits = 0;
    uint32_t box_bits = 0;
    // Points whose steps are farther apart than this are out of range.
    int32_t reach = 0;
    // These cells stand for the one before the first and the one after the
    // last. Unless the window is a torus, both are one more, which stays empty.
    int32_t before = 0;
    int32_t after = 0;
    // A step times this is a length in the unit of table().
    float scale = 0;

    int32_t steps() const { return cells << cell_bits; }
  };
  // Points are drawn at a constant weight, and then thinned.
  struct Envelope {
    double weight;
    entropy::Categorical in_cell;
    // The rate in a box is multiplied by strongest().
    entropy::Categorical in_box;
  };
  // How the points of one cell are drawn. Cells that are alike share one.
  struct Ground {
    uint32_t envelope;  // Its index, or kBarren if no point can lie there.
    std::optional<Thinning> thinning;
  };
  static constexpr uint32_t kBarren = ~uint32_t{0};

  // The process is in the plane, with one type and no many-body term.
  // A test may take `cell_bits` down to 5, which makes near ties common.
  explicit RecyclerLayout(const PointProcess& process,
                          uint32_t cell_bits = kCellBits);

  // Returns false if rounding, or a narrow torus, leaves too little room for
  // the range in a cell. It builds nothing.
  static bool HasRoom(const PointProcess& process);
  // Returns false in that case too, and if far too many points would be drawn.
  bool complete() const { return complete_; }

  const PointProcess& process() const { return process_; }
  const Lattice& lattice() const { return lattice_; }
  const std::array<Axis, 2>& axes() const { return axes_; }
  const FactorTable& table() const { return table_; }
  // An upper bound on 1 - h.
  double strongest() const { return strongest_; }
  // It is set if h is one constant in all the range. A pair in range then
  // conflicts when this coin stops.
  const std::optional<entropy::BiasedCoin>& coin() const { return coin_; }

  // Cells are numbered row by row, with room for the empty ones.
  uint32_t CellAt(int32_t column, int32_t row) const {
    return row * (axes_[0].cells + 1) + column;
  }
  uint32_t cells() const { return CellAt(axes_[0].cells, axes_[1].cells) + 1; }
  // Whether the window is a box with one weight, so that every cell is alike.
  bool is_plain() const { return ground_of_.empty(); }
  const Ground& ground(uint32_t cell) const {
    return grounds_[is_plain() ? 0 : ground_of_[cell]];
  }
  size_t envelopes() const { return envelopes_.size(); }
  const Envelope& envelope(uint32_t index) const { return envelopes_[index]; }
  // Among the four cells from `cell` on, two along each axis, this is the
  // heaviest envelope, and whether all that are not barren have it. Call it
  // only if there are several envelopes.
  std::pair<uint8_t, bool> heaviest(uint32_t cell) const {
    return heaviest_[cell];
  }

 private:
  using Corner = std::array<int32_t, 2>;

  // Sets the grounds of the cells from `low` up to `high`. `wider` is the range
  // of weights in any box around them.
  void Survey(const WeightRange& wider, Corner low, Corner high);
  uint32_t FindOrAddEnvelope(double weight);
  void FindHeaviest();

  const PointProcess process_;
  const WeightRange whole_;
  std::array<Axis, 2> axes_;
  const Lattice lattice_;
  const FactorTable table_;
  const double strongest_;
  std::optional<entropy::BiasedCoin> coin_;
  std::vector<Envelope> envelopes_;
  std::vector<Ground> grounds_;
  std::vector<uint32_t> ground_of_;  // By cell.
  std::vector<std::pair<uint8_t, bool>> heaviest_;
  double drawn_ = 0;  // The mean count of all the surveyed cells.
  bool complete_ = true;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_RECYCLER_LAYOUT_H_
