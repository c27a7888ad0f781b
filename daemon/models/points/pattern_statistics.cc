#include "daemon/models/points/pattern_statistics.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace readonce::models {
namespace {

using Corner = std::array<double, 2>;

// The area that the unit disc shares with the triangle of 0, a and b. It is
// negative if those go clockwise.
double AreaInDisc(const Corner& a, const Corner& b) {
  const auto cross = [](const Corner& p, const Corner& q) {
    return p[0] * q[1] - p[1] * q[0];
  };
  const auto dot = [](const Corner& p, const Corner& q) {
    return p[0] * q[0] + p[1] * q[1];
  };
  const auto sector = [&](const Corner& p, const Corner& q) {
    return std::atan2(cross(p, q), dot(p, q)) / 2;
  };
  const Corner along = {b[0] - a[0], b[1] - a[1]};
  const double squared = dot(along, along);
  const double room = squared - cross(a, along) * cross(a, along);
  if (!(room > 0)) return sector(a, b);
  // The side from a to b is within the disc between these two.
  const auto crossing = [&](double sign) {
    const double t = std::clamp(
        (sign * std::sqrt(room) - dot(a, along)) / squared, 0.0, 1.0);
    return Corner{a[0] + t * along[0], a[1] + t * along[1]};
  };
  const Corner in = crossing(-1);
  const Corner out = crossing(1);
  return sector(a, in) + cross(in, out) / 2 + sector(out, b);
}

// The share of the unit disc that is nearer to its centre than to any of the
// `others`. Over all the discs, these shares add up to their union.
double OwnShare(std::span<const Corner> others) {
  std::vector<Corner> cell = {{-2, -2}, {2, -2}, {2, 2}, {-2, 2}};
  for (const Corner& other : others) {
    const auto beyond = [&](const Corner& p) {
      return other[0] * (p[0] - other[0] / 2) +
             other[1] * (p[1] - other[1] / 2);
    };
    std::vector<Corner> kept;
    for (size_t i = 0; i < cell.size(); ++i) {
      const Corner& a = cell[i];
      const Corner& b = cell[(i + 1) % cell.size()];
      if (beyond(a) <= 0) kept.push_back(a);
      if ((beyond(a) <= 0) == (beyond(b) <= 0)) continue;
      const double t = beyond(a) / (beyond(a) - beyond(b));
      kept.push_back({a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])});
    }
    cell = std::move(kept);
  }
  double area = 0;
  for (size_t i = 0; i < cell.size(); ++i)
    area += AreaInDisc(cell[i], cell[(i + 1) % cell.size()]);
  return area / std::numbers::pi;
}

// SharedArea() of the first `size` points alone.
double SharedAreaOfFirst(uint32_t size, double radius, Pattern& pattern) {
  const Region::Shape& shape = pattern.region().shape();
  std::vector<Corner> others;
  // On a torus the copies of a point count too, and so do a disc's own.
  const auto add = [&](const Place& offset) {
    const int wraps = shape.periodic ? 1 : 0;
    for (int i = -wraps; i <= wraps; ++i) {
      for (int j = -wraps; j <= wraps; ++j) {
        const Corner copy = {(offset[0] + i * shape.box.side(0)) / radius,
                             (offset[1] + j * shape.box.side(1)) / radius};
        const double squared = copy[0] * copy[0] + copy[1] * copy[1];
        if (squared > 0 && squared < 4) others.push_back(copy);
      }
    }
  };
  double shared = 0;
  for (uint32_t i = 0; i < size; ++i) {
    others.clear();
    bool is_repeat = false;
    pattern.ForEachNear(i, size, [&](const Pattern::Pair& pair) {
      if (!pattern.IsCloser(pair, 2 * radius)) return;
      const Place offset = pattern.Offset(pair);
      if (SquaredLength(offset) == 0 && pair.a < i) is_repeat = true;
      add({-offset[0], -offset[1], 0});
    });
    add({});
    pattern.Charge(100 * static_cast<double>(others.size()));
    shared += is_repeat ? 1 : (others.empty() ? 0 : 1 - OwnShare(others));
  }
  return shared;
}

}  // namespace

PatternStatistic PairsBetween(
    std::string name, double low, double high,
    std::optional<std::pair<uint32_t, uint32_t>> marks) {
  return {
      std::move(name), high, [=](Pattern& pattern) {
        double count = 0;
        pattern.ForEachPair([&](const Pattern::Pair& pair) {
          const uint32_t a = pattern.mark(pair.a);
          const uint32_t b = pattern.mark(pair.b);
          if (pair.b < pattern.given() ||
              (marks && *marks != std::pair(a, b) && *marks != std::pair(b, a)))
            return;
          count += pattern.IsCloser(pair, high) &&
                           (low == 0 || !pattern.IsCloser(pair, low))
                       ? 1
                       : 0;
        });
        return count;
      }};
}

PatternStatistic SumOverPairs(std::string name, double range,
                              std::function<double(double)> term) {
  return {std::move(name), range,
          [range, term = std::move(term)](Pattern& pattern) {
            double sum = 0;
            pattern.ForEachPair([&](const Pattern::Pair& pair) {
              if (pair.b >= pattern.given() &&
                  (std::isinf(range) || pattern.IsCloser(pair, range)))
                sum += term(std::sqrt(SquaredLength(pattern.Offset(pair))));
            });
            return sum;
          }};
}

PatternStatistic SaturatedNeighbours(double radius, double most) {
  return {"neighbours", radius, [=](Pattern& pattern) {
            // Each point's neighbours, and those of a given one that are given
            // too.
            std::vector<std::array<double, 2>> counts(pattern.size());
            pattern.ForEachPair([&](const Pattern::Pair& pair) {
              if (!pattern.IsCloser(pair, radius)) return;
              for (const uint32_t end : {pair.a, pair.b}) {
                ++counts[end][0];
                counts[end][1] += pair.b < pattern.given() ? 1 : 0;
              }
            });
            double sum = 0;
            for (const auto& [all, given] : counts)
              sum += std::min(all, most) - std::min(given, most);
            return sum;
          }};
}

PatternStatistic CloseTriples(double radius) {
  return {
      "triples", radius, [=](Pattern& pattern) {
        double count = 0;
        // The last point that has each one as an earlier neighbour.
        std::vector<uint32_t> beside(pattern.size());
        std::vector<uint32_t> middles;
        for (uint32_t last = pattern.given(); last < pattern.size(); ++last) {
          middles.clear();
          pattern.ForEachNear(last, last, [&](const Pattern::Pair& pair) {
            if (!pattern.IsCloser(pair, radius)) return;
            beside[pair.a] = last;
            middles.push_back(pair.a);
          });
          for (const uint32_t middle : middles) {
            pattern.ForEachNear(middle, middle, [&](const Pattern::Pair& pair) {
              if (beside[pair.a] == last && pattern.IsCloser(pair, radius))
                ++count;
            });
          }
        }
        return count;
      }};
}

PatternStatistic SharedArea(double radius) {
  return {"overlap", 2 * radius, [=](Pattern& pattern) {
            return SharedAreaOfFirst(pattern.size(), radius, pattern) -
                   SharedAreaOfFirst(pattern.given(), radius, pattern);
          }};
}

PatternStatistic SumOfRaster(std::string name,
                             std::shared_ptr<const Raster> raster,
                             std::optional<uint32_t> mark) {
  return {
      std::move(name), 0, [mark, raster = std::move(raster)](Pattern& pattern) {
        const auto cell_of = [&](const Place& at) {
          return std::pair(raster->CellOf(0, at[0]), raster->CellOf(1, at[1]));
        };
        double sum = 0;
        for (uint32_t i = pattern.given(); i < pattern.size(); ++i) {
          if (mark && pattern.mark(i) != *mark) continue;
          const Box box = pattern.BoxOf(i);
          const auto [column, row] = cell_of(
              cell_of(box.low) == cell_of(box.high) ? box.low
                                                    : pattern.PlaceOf(i));
          const bool is_inside = column >= 0 && column < raster->columns &&
                                 row >= 0 && row < raster->rows;
          sum += is_inside ? raster->FactorOf(column, row) : NAN;
        }
        return sum;
      }};
}

}  // namespace readonce::models
