// The law of the trees that the cascade chain proposes, but for their points'
// exact places. A tree is the cascade that erasing its root would set off: each
// other point, a dependant, falls when its parent is erased. docs/exactness.md
// derives the weights.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_COMPOUND_LAW_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_COMPOUND_LAW_H_

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "daemon/models/points/cascade/clustered_process.h"
#include "entropy/draws/categorical.h"

namespace readonce::models {

// The total weight of all trees, found as the least solution of their
// recursion.
//
// A dependant with all the neighbours that it could need is full. Its
// grandchildren must then keep out of its disc, which removes more room the
// closer the child between them is. So the child's distance is put in one of
// kShells shells, of equal width in the squared distance, and a grandchild is
// drawn only where that shell leaves it room. Shell 0 stands for a point whose
// parent is not full.
struct TreeWeights {
  static constexpr int kShells = 8;

  // It is empty if there is no solution: the trees would not die out.
  static std::optional<TreeWeights> Solve(const ClusteredProcess& process,
                                          double rate);

  // The outer radius of a shell, in radii.
  static double EdgeOf(int shell) {
    return std::sqrt(static_cast<double>(shell) / kShells);
  }

  // The mean number of a root's children, by the saturation that they fall by.
  std::vector<double> children;
  // By saturation and shell: the weight of a dependant with 0, 1, 2, ...
  // children within its radius, over the greatest chance of a need that allows
  // so many. There are shells only for a lone saturation above 1.
  std::vector<std::vector<std::vector<double>>> subtrees;
  // The weight of a point in each shell, over that of one in the outermost.
  std::array<double, kShells + 1> shell_share = {};
  double root_rate = 0;
};

class CompoundLaw {
 public:
  // What is drawn for one point.
  struct Shape {
    // For a dependant, these leave out any that fall by a later saturation.
    uint16_t children;
    // A root's first need is `least`. A dependant's need is whatever count of
    // neighbours it has in the state, provided that is from `least` to `most`.
    uint16_t least;
    uint16_t most;
  };

  CompoundLaw(const ClusteredProcess& process, TreeWeights weights);

  const TreeWeights& weights() const { return weights_; }
  // Whether a dependant with so many children is full, and shells are in use.
  bool IsFull(uint32_t children) const { return children == full_children_; }

  // Calls take(i, shape) for each of `count` roots.
  template <typename Take>
  void DrawRoots(entropy::BitStream& bits, uint32_t count, Take take) const {
    uint32_t i = 0;
    if (count == 0) return;
    root_.index.DrawWhile(bits, 0, [&](uint32_t index, uint64_t /*fair*/) {
      take(i, root_.shapes[index]);
      return ++i < count;
    });
  }
  // `term` is the saturation that it falls by.
  Shape DrawDependant(size_t term, int shell, entropy::BitStream& bits) const {
    return dependants_[term][shell].Draw(bits);
  }

  // These three serve only where there are several saturations. The first is
  // for a need that the Shape does not give.
  int32_t DrawNeed(size_t term, entropy::BitStream& bits) const;
  // How many of a dependant's children fall by a saturation after `term`.
  uint32_t DrawLaterChildren(size_t term, entropy::BitStream& bits) const;
  // The saturation that a child falls by, from `begin` up to `end`.
  size_t DrawTerm(size_t begin, size_t end, entropy::BitStream& bits) const;

 private:
  struct ShapeTable {
    Shape Draw(entropy::BitStream& bits) const {
      return shapes[index.Draw(bits)];
    }

    std::vector<Shape> shapes;
    entropy::Categorical index;
  };
  static ShapeTable RootTable(const Saturation& first, double children);
  static ShapeTable DependantTable(const Saturation& term,
                                   std::span<const double> subtrees);

  TreeWeights weights_;
  uint32_t full_children_;
  ShapeTable root_;
  std::vector<std::vector<ShapeTable>> dependants_;
  std::vector<std::vector<entropy::Chance>> needs_;
  std::vector<std::vector<entropy::Chance>> later_children_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_COMPOUND_LAW_H_
