// Counts and draws the linear extensions of a narrow partial order. An ideal is
// a set of items that may come first. An extension is a path from the empty
// ideal to the full one, which adds one item at each move, so the paths from
// each ideal are counted, and each move is then drawn in proportion to the
// paths beyond it.
#ifndef READONCE_DAEMON_MODELS_ORDERS_IDEAL_TABLES_H_
#define READONCE_DAEMON_MODELS_ORDERS_IDEAL_TABLES_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "daemon/models/orders/partial_order.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

class IdealTables {
 public:
  // These cover the search as well as the tables.
  static constexpr double kBytesAMove = 80;
  static constexpr double kWorkAMove = 150;

  // The parts are taken one after another. Returns nothing if there are over
  // `most_moves`. No bit is drawn from `bits`, but the work is charged to it.
  static std::optional<IdealTables> Find(const PartialOrder& order,
                                         double most_moves,
                                         entropy::BitStream& bits);

  double moves() const { return static_cast<double>(moves_.size()); }
  // Returns the logarithm of the number of ways to order each part by itself.
  double log_count() const { return log_count_; }
  // Writes the items, with each part in its own range.
  void Draw(std::span<uint32_t> items, entropy::BitStream& bits) const;

 private:
  struct Move {
    uint32_t item;
    uint32_t ideal;  // It leads to this one.
  };

  void Count(entropy::BitStream& bits);

  // Ideals are numbered by rising size. Ideal i has the moves from first_[i] to
  // just before first_[i + 1].
  std::vector<uint32_t> first_ = {0};
  std::vector<Move> moves_;
  std::vector<entropy::Chance> cumulative_;  // By move.
  double log_count_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ORDERS_IDEAL_TABLES_H_
