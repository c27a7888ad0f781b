// The symbolic step of sparse elimination: it orders a graph's vertices, and
// finds where the graph's matrix fills in as they are eliminated. Edges'
// directions are ignored, and the memory used is in proportion to the graph's.
//
// A vertex's "turn" is its position in the order. An "entry" is a pair of turns
// that are joined, by an edge or by fill, when the earlier is eliminated.
#ifndef READONCE_DAEMON_MODELS_ELIMINATION_FILL_PATTERN_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_FILL_PATTERN_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

class FillPattern {
 public:
  // Orders the vertices by Eigen's approximate minimum degree. Returns nothing
  // if there would be over `most_entries` entries. No bit is drawn from `bits`,
  // but the work is charged to it.
  static std::optional<FillPattern> Find(const Graph& graph,
                                         double most_entries,
                                         entropy::BitStream& bits);
  // The least work that Find() charges, in the budget's units.
  static double LeastWork(double vertices, double edges) {
    return 5000 + 300 * vertices + 200 * edges;
  }

  uint32_t size() const { return static_cast<uint32_t>(vertex_.size()); }
  uint32_t vertex(uint32_t turn) const { return vertex_[turn]; }
  uint32_t turn(uint32_t vertex) const { return turn_[vertex]; }
  // How many later turns are joined to this one when it is eliminated.
  uint32_t later(uint32_t turn) const { return later_[turn]; }
  // These are the sums, over all turns, of later() and of its square. They
  // measure a factorisation's memory and its arithmetic.
  double entries() const { return entries_; }
  double products() const { return products_; }

  // Visits the earlier turns that are joined to `turn`, in no order. Call it
  // for each turn in rising order, with the same `marks`.
  template <typename Visit>
  void ForEachEarlier(uint32_t turn, std::vector<uint32_t>& marks,
                      Visit visit) const {
    marks[turn] = turn;
    for (const Adjacency::Arc& arc : adjacency_[vertex_[turn]]) {
      for (uint32_t other = turn_[arc.to]; other < turn && marks[other] != turn;
           other = parent_[other]) {
        marks[other] = turn;
        visit(other);
      }
    }
  }

 private:
  explicit FillPattern(const Graph& graph);

  // The least work that a factorisation with the entries found so far would
  // take. Find() charges this too, so that it ends early where no factorisation
  // is affordable.
  double ForeseenWork() const { return 4 * entries_ + products_ / 4; }

  Adjacency adjacency_;
  std::vector<uint32_t> vertex_;
  std::vector<uint32_t> turn_;
  // Each turn's parent in the elimination tree, which is the first later turn
  // that is joined to it.
  std::vector<uint32_t> parent_;
  std::vector<uint32_t> later_;
  double entries_ = 0;
  double products_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_FILL_PATTERN_H_
