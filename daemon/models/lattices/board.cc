#include "daemon/models/lattices/board.h"

#include <cstdlib>
#include <utility>

namespace readonce::models {

Board Board::Rectangle(int32_t rows, int32_t columns) {
  return {rows, columns,
          std::vector<uint8_t>(static_cast<size_t>(rows) * columns, 1)};
}

Board Board::Aztec(int32_t order) {
  Board board = Rectangle(2 * order, 2 * order);
  const auto from_middle = [&](int32_t place) {
    return std::abs(2 * place + 1 - 2 * order);
  };
  for (int32_t cell = 0; cell < board.cells(); ++cell)
    board.inside[cell] =
        from_middle(cell / board.columns) + from_middle(cell % board.columns) <=
                2 * order
            ? 1
            : 0;
  return board;
}

// This is a maximum matching. After a greedy start, each round grows a tree of
// alternating paths from every uncovered black cell at once. A tree that
// reaches an uncovered white cell shifts the dominoes along that path, and
// stops growing.
Board::Tiling Board::Cover(entropy::BitStream* bits) const {
  constexpr double kWorkACell = 25;
  Tiling partner(cells(), kNone);
  std::vector<int32_t> roots;
  for (int32_t cell = 0; cell < cells(); ++cell) {
    if (inside[cell] == 0 || partner[cell] != kNone) continue;
    for (const int32_t other : Around(cell)) {
      if (other == kNone || partner[other] != kNone) continue;
      partner[partner[cell] = other] = cell;
      break;
    }
    if (partner[cell] == kNone && IsBlack(cell)) roots.push_back(cell);
  }
  // For a white cell, this is the black one from which it was reached.
  std::vector<int32_t> parent(cells(), kNone);
  // It holds black cells, each with its tree's root.
  std::vector<std::pair<int32_t, int32_t>> queue;
  std::vector<int32_t> reached;
  if (bits != nullptr) bits->Charge(kWorkACell * cells());
  do {
    queue.clear();
    for (const int32_t root : roots) queue.emplace_back(root, root);
    for (size_t next = 0; next < queue.size(); ++next) {
      const auto [black, root] = queue[next];
      for (int32_t white : Around(black)) {
        if (white == kNone || parent[white] != kNone || partner[root] != kNone)
          continue;
        parent[white] = black;
        reached.push_back(white);
        if (partner[white] != kNone) {
          queue.emplace_back(partner[white], root);
          continue;
        }
        while (white != kNone) {
          partner[white] = parent[white];
          white = std::exchange(partner[parent[white]], white);
        }
      }
    }
    if (bits != nullptr)
      bits->Charge(kWorkACell * static_cast<double>(queue.size()));
    for (; !reached.empty(); reached.pop_back()) parent[reached.back()] = kNone;
  } while (std::erase_if(roots, [&](int32_t root) {
             return partner[root] != kNone;
           }) > 0);
  return partner;
}

int32_t Board::FirstUncovered(const Tiling& tiling) const {
  for (int32_t cell = 0; cell < cells(); ++cell) {
    if (inside[cell] != 0 && tiling[cell] == kNone) return cell;
  }
  return kNone;
}

}  // namespace readonce::models
