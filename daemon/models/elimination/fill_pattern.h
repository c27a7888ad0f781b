#ifndef READONCE_DAEMON_MODELS_ELIMINATION_FILL_PATTERN_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_FILL_PATTERN_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// Where a graph's matrix fills in as its vertices are eliminated, whichever way
// its edges run. Its memory is in proportion to the graph's.
class FillPattern {
 public:
  // In Eigen's order of approximate minimum degree. Empty if there would be
  // over `most_entries`. `bits` gives no bit, but is charged for the work.
  static std::optional<FillPattern> Find(const Graph& graph,
                                         double most_entries,
                                         entropy::BitStream& bits);
  // No search takes less.
  static double LeastWork(double vertices, double edges) {
    return 5000 + 300 * vertices + 200 * edges;
  }

  uint32_t size() const { return static_cast<uint32_t>(vertex_.size()); }
  uint32_t vertex(uint32_t turn) const { return vertex_[turn]; }
  uint32_t turn(uint32_t vertex) const { return turn_[vertex]; }
  // How many later turns are joined to this one when it comes.
  uint32_t later(uint32_t turn) const { return later_[turn]; }
  // The sum of those, and of their squares.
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

  // No factorisation takes less. The search is charged that, so that it ends
  // early where none is affordable.
  double ForeseenWork() const { return 4 * entries_ + products_ / 4; }

  Adjacency adjacency_;
  std::vector<uint32_t> vertex_;
  std::vector<uint32_t> turn_;
  // By turn: the first of the later ones that are joined to it. These make the
  // elimination tree.
  std::vector<uint32_t> parent_;
  std::vector<uint32_t> later_;
  double entries_ = 0;
  double products_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_FILL_PATTERN_H_
