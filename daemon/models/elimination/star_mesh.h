// The star-mesh reduction, which for a Markov chain is that of Grassmann,
// Taksar and Heyman. Taking a vertex away sends a walk that would have entered
// it straight on to where it would have gone next. Nothing is subtracted, so
// each result is right to a few roundings for each vertex, however unequal the
// rates.
#ifndef READONCE_DAEMON_MODELS_ELIMINATION_STAR_MESH_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_STAR_MESH_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "daemon/models/elimination/fill_pattern.h"
#include "daemon/models/elimination/wide.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

class StarMesh {
 public:
  // For one walk, and all by turn.
  struct Reduction {
    // By entry: the chance of going to the later turn, and the rate of coming
    // from it.
    std::vector<Wide> to_later;
    std::vector<Wide> from_later;
    // The rate of leaving, when its turn comes. At a sink it is 0.
    std::vector<Wide> rate;
    // The chance of next reaching the goal, and any sink, the goal included,
    // whose turn has passed.
    std::vector<Wide> to_goal;
    std::vector<Wide> to_sink;
    std::vector<Wide> row;  // Scratch space, all 0.
  };

  static constexpr double kBytesAnEntry = 12 + 2 * sizeof(Wide);
  static double BytesOf(const FillPattern& pattern) {
    return kBytesAnEntry * pattern.entries() +
           8.0 * sizeof(Wide) * pattern.size();
  }
  // Of one reduction.
  static double WorkOf(const FillPattern& pattern) {
    return 4 * pattern.products() + 20 * pattern.entries() +
           40.0 * pattern.size();
  }

  // `pattern` must outlive it.
  explicit StarMesh(const FillPattern& pattern);

  // Of the walk that leaves each vertex by its `arcs`, at their weights. They
  // are among the pattern's edges. A vertex with none is a sink, as is `goal`.
  // `bits` gives no bit, but is charged for the work.
  void Reduce(std::span<const std::span<const Adjacency::Arc>> arcs,
              std::optional<uint32_t> goal, Reduction& reduction,
              entropy::BitStream& bits) const;

  // By vertex, in proportion to the stationary law, if the walk has one closed
  // class.
  std::vector<Wide> Stationary(const Reduction& reduction) const;
  // By turn, the chance that the walk ends at the goal.
  void HitGoal(const Reduction& reduction, std::vector<Wide>& chances) const;

  // The entries of a turn start here, and each has a later turn.
  size_t first(uint32_t turn) const { return first_[turn]; }
  uint32_t later(size_t entry) const { return later_[entry]; }

 private:
  const FillPattern& pattern_;
  std::vector<size_t> first_;
  std::vector<uint32_t> later_;
  // The same entries by their later turn, in the order of their earlier one.
  struct Earlier {
    uint32_t turn;
    uint32_t entry;  // Among those of that turn.
  };
  std::vector<size_t> first_earlier_;
  std::vector<Earlier> earlier_;
};

// Each vertex's arcs.
std::vector<std::span<const Adjacency::Arc>> ArcsByVertex(
    const Adjacency& adjacency);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_STAR_MESH_H_
