// The sufficient statistics of the point processes' interactions. With given
// points, each is what the sample adds to the statistic of those alone.
#ifndef READONCE_DAEMON_MODELS_POINTS_PATTERN_STATISTICS_H_
#define READONCE_DAEMON_MODELS_POINTS_PATTERN_STATISTICS_H_

#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "daemon/models/points/pattern.h"

namespace readonce::models {

struct PatternStatistic {
  std::string name;
  // It looks at no pair that is this far apart.
  double range;
  std::function<double(Pattern&)> of;
};

// Counts the pairs from `low` to below `high` apart, and if `marks` are given,
// only those of these two marks.
PatternStatistic PairsBetween(
    std::string name, double low, double high,
    std::optional<std::pair<uint32_t, uint32_t>> marks = std::nullopt);
// Sums term(distance) over the pairs that are closer than `range`.
PatternStatistic SumOverPairs(std::string name, double range,
                              std::function<double(double)> term);
// Sums over the points their neighbours, up to `most` each.
PatternStatistic SaturatedNeighbours(double radius, double most);
PatternStatistic CloseTriples(double radius);
// The number of discs, less the area of their union in units of one disc.
PatternStatistic SharedArea(double radius);

// Sums a raster's values at the points, or at those of one mark. It is NaN if
// one has no value.
PatternStatistic SumOfRaster(std::string name,
                             std::shared_ptr<const Raster> raster,
                             std::optional<uint32_t> mark);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_PATTERN_STATISTICS_H_
