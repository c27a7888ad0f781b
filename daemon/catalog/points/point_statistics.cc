#include "daemon/catalog/points/point_statistics.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/failure.h"

namespace readonce::catalog {
namespace {

using models::Pattern;

struct Counter {
  std::vector<double> Of(std::span<const Pattern::Point> plain,
                         models::HiddenPattern* hidden,
                         entropy::BitStream& bits) const {
    Pattern pattern(*region, range, given, plain, hidden, bits);
    std::vector<double> values(types);
    values.reserve(types + sums.size());
    for (uint32_t i = pattern.given(); i < pattern.size(); ++i)
      ++values[pattern.mark(i)];
    for (const models::PatternStatistic& sum : sums)
      values.push_back(sum.of(pattern));
    return values;
  }

  std::shared_ptr<const models::Region> region;
  size_t types;
  std::vector<models::PatternStatistic> sums;  // All but the counts.
  double range = 0;
  std::vector<Pattern::Point> given = {};
};

Statistics StatisticsOf(Counter counter, const std::vector<std::string>& types,
                        const std::vector<Covariate>& covariates,
                        const models::GivenPoints* given) {
  Statistics statistics;
  const auto suffix = [&](uint32_t type) {
    if (counter.types == 1) return std::string();
    return types.empty() ? absl::StrCat(".", type) : "." + types[type];
  };
  for (uint32_t type = 0; type < counter.types; ++type)
    statistics.names.push_back("points" + suffix(type));
  auto next = counter.sums.begin();
  for (const auto& [name, raster] : covariates) {
    for (uint32_t type = 0; type < counter.types; ++type)
      next = counter.sums.insert(
                 next, models::SumOfRaster(name + suffix(type), raster, type)) +
             1;
  }
  for (const models::PatternStatistic& sum : counter.sums) {
    statistics.names.push_back(sum.name);
    counter.range = std::max(counter.range, sum.range);
  }
  // A given point's own neighbours can matter too.
  if (given != nullptr) {
    given->ForEachNear(
        counter.region->support(), 2 * counter.range,
        [&](const Pattern::Point& point) { counter.given.push_back(point); });
  }
  const auto shared = std::make_shared<const Counter>(std::move(counter));
  statistics.of_hidden = [shared](models::HiddenPattern& hidden,
                                  entropy::BitStream& bits) {
    return shared->Of({}, &hidden, bits);
  };
  statistics.of = [shared](const v1::Sample& sample, entropy::BitStream& bits) {
    std::vector<Pattern::Point> points(sample.x_size());
    for (int i = 0; i < sample.x_size(); ++i) {
      points[i] = {{sample.x(i), sample.y().empty() ? 0 : sample.y(i),
                    sample.z().empty() ? 0 : sample.z(i)},
                   sample.mark().empty() ? 0 : sample.mark(i)};
      if (points[i].mark >= shared->types)
        throw entropy::Interrupted(
            Invalid("states", "a mark in `states` must be from 0 to ",
                    shared->types - 1, "; got ", points[i].mark));
    }
    return shared->Of(points, nullptr, bits);
  };
  return statistics;
}

}  // namespace

std::function<Statistics()> PointStatistics(const PointInput& input,
                                            const v1::Layout& layout) {
  std::vector<std::string> types(layout.value_names().begin(),
                                 layout.value_names().end());
  Counter counter{input.process.region,
                  std::max<size_t>(input.process.marks(), types.size()),
                  input.interaction.statistics};
  return [counter = std::move(counter), types = std::move(types),
          covariates = input.covariates, given = input.process.given] {
    return StatisticsOf(counter, types, covariates, given.get());
  };
}

}  // namespace readonce::catalog
