// Random height functions on a grid with a fixed rim, which give lozenge and
// domino tilings, and alternating-sign matrices.
#ifndef READONCE_DAEMON_MODELS_LATTICES_HEIGHT_FUNCTION_H_
#define READONCE_DAEMON_MODELS_LATTICES_HEIGHT_FUNCTION_H_

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "daemon/models/distance.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// In a sweep each inner site flips a coin, and goes up or down a step if its
// neighbours allow. That is monotone, so the bounds are the lowest and the
// highest surface. Only the sites that can move in some surface get a coin.
class HeightFunction {
 public:
  enum class Rule {
    // Heights never rise along a row or down a column. A site moves by 1.
    kPlanePartition,
    // Neighbours differ by exactly 1. A site moves by 2.
    kSquareIce,
    // Neighbours differ by 1 or 3. A site moves by 4.
    kDominoes,
  };
  // Gives the height of the site in a row and column. The rim has row 0 and
  // column 0.
  using Surface = std::function<int(uint32_t, uint32_t)>;

  // Sites that move as one, such as those round a hole, in a sweep's last part.
  // Each is given by Place().
  struct Group {
    // A neighbour outside the group. Its height, less `offset`, is compared
    // with that of the group's `own` site.
    struct Tie {
      uint32_t own;
      uint32_t other;
      int offset;
    };
    std::vector<uint32_t> sites;
    std::vector<Tie> ties;
  };

  // The rows are laid end to end with an odd stride, so that the sites at even
  // and at odd places are the two colours of a chessboard. Each colour has an
  // array.
  using State = std::array<std::vector<int16_t>, 2>;
  struct Bounds {
    State lower;
    State upper;
    // Once the bounds have met, they are not kept up to date.
    bool met = false;
  };

  // What the vector kernel needs to know.
  struct Layout {
    Rule rule;
    entropy::Chance up;
    ptrdiff_t stride;
    size_t margin;  // Unused places at each end of an array.
    // For each colour and each group of 64 places, a mask of the inner sites.
    std::array<std::vector<uint64_t>, 2> inner;
  };

  // `rows` and `columns` count the inner sites. `up` is the probability that a
  // site's coin says to go up.
  HeightFunction(Rule rule, uint32_t rows, uint32_t columns, entropy::Chance up,
                 const Surface& lowest, const Surface& highest);

  uint32_t Place(uint32_t row, uint32_t column) const {
    return row * static_cast<uint32_t>(layout_.stride) + column;
  }
  // An inner site that is held no longer moves by itself. Only dominoes have
  // groups.
  void Hold(uint32_t place) {
    layout_.inner[place & 1][place / 128] &= ~(uint64_t{1} << (place / 2 & 63));
  }
  void AddGroup(Group group) {
    group_work_ += 10 + 6 * static_cast<double>(group.ties.size());
    groups_.push_back(std::move(group));
  }

  State ArbitraryState() const { return lowest_; }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  static bool Coalesced(const Bounds& bounds) { return bounds.met; }
  static double Gap(const Bounds& bounds) {
    return DistanceBetween(bounds.lower[0], bounds.upper[0]) +
           DistanceBetween(bounds.lower[1], bounds.upper[1]);
  }
  double StepWork() const {
    return 20 + group_work_ + 36 * static_cast<double>(layout_.inner[0].size());
  }

  int Height(const State& state, uint32_t row, uint32_t column) const {
    const size_t place = row * layout_.stride + column;
    return state[place & 1][layout_.margin + place / 2];
  }

 private:
  void MoveGroup(const Group& group, std::span<State* const> surfaces,
                 entropy::BitStream& bits) const;

  Layout layout_;
  std::vector<Group> groups_;
  double group_work_ = 0;
  State lowest_;
  State highest_;
};

// Stacks of cubes in an a x b x c box, that is lozenge tilings of a hexagon,
// with weight q^cubes. The stack in row i and column j has Height(i + 1, j +
// 1).
HeightFunction Lozenges(uint32_t a, uint32_t b, uint32_t c, double q);

// Uniform alternating-sign matrices, by their heights on an (n + 1) x (n + 1)
// grid.
HeightFunction AlternatingSigns(uint32_t n);
// Returns the matrix's entry, -1, 0 or 1, from the four heights around it.
int AlternatingSignEntry(const HeightFunction& model,
                         const HeightFunction::State& state, uint32_t row,
                         uint32_t column);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_LATTICES_HEIGHT_FUNCTION_H_
