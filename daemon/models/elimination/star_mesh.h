// The star-mesh reduction, which for a Markov chain is that of Grassmann,
// Taksar and Heyman. It finds a random walk's stationary law and hitting
// probabilities. Taking a vertex away sends a walk that would have entered it
// straight on to where it would have gone next. Nothing is subtracted, so each
// result is right to a few roundings for each vertex, however unequal the
// rates.
//
// fill_pattern.h defines "turn" and "entry".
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
  // The result of reducing one walk. Its vectors are indexed by turn, except
  // for the first two.
  struct Reduction {
    // For each entry, these are the probability of going to its later turn, and
    // the rate of coming from there.
    std::vector<Wide> to_later;
    std::vector<Wide> from_later;
    // The rate of leaving a vertex at the time that it is eliminated. At a sink
    // it is 0.
    std::vector<Wide> rate;
    // The probabilities that the walk, before it reaches any later turn, ends
    // at the goal, and that it ends at any sink, the goal included.
    std::vector<Wide> to_goal;
    std::vector<Wide> to_sink;
    std::vector<Wide> row;  // This scratch space is all 0 between turns.
  };

  static constexpr double kBytesAnEntry = 12 + 2 * sizeof(Wide);
  static double BytesOf(const FillPattern& pattern) {
    return kBytesAnEntry * pattern.entries() +
           8.0 * sizeof(Wide) * pattern.size();
  }
  // Estimates the work of one Reduce(), in the budget's units.
  static double WorkOf(const FillPattern& pattern) {
    return 4 * pattern.products() + 20 * pattern.entries() +
           40.0 * pattern.size();
  }

  // `pattern` must outlive it.
  explicit StarMesh(const FillPattern& pattern);

  // Reduces the walk that leaves each vertex by its `arcs`, with their weights
  // as rates. The arcs must be among the pattern's edges. A vertex with none is
  // a sink, as is `goal`. No bit is drawn from `bits`, but the work is charged
  // to it.
  void Reduce(std::span<const std::span<const Adjacency::Arc>> arcs,
              std::optional<uint32_t> goal, Reduction& reduction,
              entropy::BitStream& bits) const;

  // Returns a weight for each vertex, in proportion to the stationary law. The
  // walk must have just one closed class.
  std::vector<Wide> Stationary(const Reduction& reduction) const;
  // Sets, for each turn, the probability that a walk from there ends at the
  // goal.
  void HitGoal(const Reduction& reduction, std::vector<Wide>& chances) const;

  // A turn's entries run from first(turn) up to first(turn + 1), and later()
  // gives the turn at the other end of each.
  size_t first(uint32_t turn) const { return first_[turn]; }
  uint32_t later(size_t entry) const { return later_[entry]; }

 private:
  const FillPattern& pattern_;
  std::vector<size_t> first_;
  std::vector<uint32_t> later_;
  // `earlier_` lists the same entries grouped by their later turn, and sorted
  // within a group by their earlier one.
  struct Earlier {
    uint32_t turn;
    uint32_t entry;  // This counts from that turn's first entry.
  };
  std::vector<size_t> first_earlier_;
  std::vector<Earlier> earlier_;
};

// Returns each vertex's arcs, in the form that Reduce() takes.
std::vector<std::span<const Adjacency::Arc>> ArcsByVertex(
    const Adjacency& adjacency);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_STAR_MESH_H_
