// A Poisson process on a region, with full coordinates, and a search for
// neighbours among its points. The birth-and-death and Widom-Rowlinson chains
// use it; the sweep and stitching draw their own points on a lattice.
#ifndef READONCE_DAEMON_MODELS_REGIONS_POISSON_PROCESS_H_
#define READONCE_DAEMON_MODELS_REGIONS_POISSON_PROCESS_H_

#include <algorithm>
#include <array>
#include <compare>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "daemon/models/regions/region.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/poisson.h"

namespace readonce::models {

// A site is a place and its row, a strip along x that is at least one range
// thick. Sites sort by row, and then along it.
struct Site {
  uint64_t row = 0;
  Place at = {};

  bool operator<(const Site& other) const {
    return row != other.row ? row < other.row : at < other.at;
  }
};

// Neighbours are found by binary search among the sorted sites. Nothing is
// stored by cell, so the cost depends on the points and not on the window.
class PoissonProcess {
 public:
  // Neighbours are closer than `range`. rate * region->mass() is at most 2^26.
  PoissonProcess(std::shared_ptr<const Region> region, double rate,
                 double range);

  // Estimates the work of drawing one process and finding each point's
  // neighbours.
  double Work() const;

  // Appends the points of a fresh process, in no order.
  void Draw(std::vector<Site>& sites, entropy::BitStream& bits) const;

  // Calls visit(item, offset) for each neighbour of `centre` among `sorted`,
  // whose items are, or derive from, sites. Returns how many it looked at.
  template <typename Item, typename Visit>
  size_t ForEachNear(std::span<const Item> sorted, const Site& centre,
                     Visit visit) const {
    size_t looked_at = 0;
    if (sorted.empty()) return looked_at;
    const Stretches stretches = StretchesAround(centre.at[0]);
    const Rows rows = RowsAround(centre.row);
    for (const uint64_t row : std::span(rows.items).first(rows.size)) {
      if (row < sorted.front().row || row > sorted.back().row) continue;
      for (const auto& [from, to] :
           std::span(stretches.items).first(stretches.size)) {
        const Item* item = sorted.data();
        // A binary search with no branch to mispredict.
        for (size_t left = sorted.size(); left > 1; left -= left / 2) {
          const Item& probe = item[left / 2];
          item +=
              left / 2 *
              ((probe.row < row) | ((probe.row == row) & (probe.at[0] < from)));
        }
        if (item->row < row || (item->row == row && item->at[0] < from)) ++item;
        for (; item != sorted.data() + sorted.size() && item->row == row &&
               item->at[0] <= to;
             ++item, ++looked_at) {
          const Place offset = region_->Offset(centre.at, item->at);
          if (SquaredLength(offset) < range_ * range_) visit(*item, offset);
        }
      }
    }
    return looked_at;
  }

 private:
  template <typename T, size_t kMost>
  struct Few {
    std::array<T, kMost> items;
    size_t size = 0;
    void Add(T item) { items[size++] = item; }
  };
  using Rows = Few<uint64_t, 9>;
  using Stretches = Few<std::pair<double, double>, 2>;

  // These return the rows, and the intervals of x, in which a neighbour may
  // lie. Neither lists anything twice, however small the torus.
  Rows RowsAround(uint64_t row) const;
  Stretches StretchesAround(double x) const;

  std::shared_ptr<const Region> region_;
  double range_;
  double mean_;
  entropy::Poisson count_;
  std::array<uint32_t, 3> rows_ = {1, 1, 1};  // By axis; the first is unused.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_REGIONS_POISSON_PROCESS_H_
