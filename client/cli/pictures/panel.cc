#include "client/cli/pictures/panel.h"

#include <algorithm>
#include <cmath>

namespace readonce::cli {
namespace {

std::optional<Sheet> DrawByKind(const Subject& subject, SampleSpan samples) {
  switch (subject.layout.drawing().kind()) {
    case v1::Drawing::KIND_SITES:
      return DrawNetworks(subject, samples);
    case v1::Drawing::KIND_PARENTS:
      return DrawTrees(subject, samples);
    case v1::Drawing::KIND_EDGES:
      return DrawOpenEdges(subject, samples);
    case v1::Drawing::KIND_CUBES:
      return DrawLozenges(subject, samples);
    case v1::Drawing::KIND_DOMINOES:
      return DrawDominoes(subject, samples);
    case v1::Drawing::KIND_ORDER:
    case v1::Drawing::KIND_PERMUTATION:
      return DrawPermutations(subject, samples);
    case v1::Drawing::KIND_STATE:
      return DrawStates(subject, samples);
    default:  // No kind, or one from a newer server.
      return std::nullopt;
  }
}

}  // namespace

Sheet DrawSheet(const Subject& subject, SampleSpan samples) {
  if (subject.layout.dimensions() > 0) return DrawPoints(subject, samples);
  if (std::optional<Sheet> sheet = DrawByKind(subject, samples))
    return *std::move(sheet);
  return DrawArrays(subject, samples);
}

bool AllHold(SampleSpan samples, uint64_t count, int64_t least, int64_t most) {
  const auto in_range = [&](int32_t value) {
    return value >= least && value <= most;
  };
  return std::ranges::all_of(samples, [&](const auto& sample) {
    return static_cast<uint64_t>(sample.values_size()) == count &&
           std::ranges::all_of(sample.values(), in_range);
  });
}

Spot PanelSizeFor(Spot extent) {
  constexpr double kThinnestPanel = 8;
  const double longer = std::max(extent.x, extent.y);
  const Spot shape = {extent.x / longer, extent.y / longer};
  // It has a square panel's area, until it grows too long.
  const double side =
      std::min(kPanelSize / std::sqrt(shape.x * shape.y), kLongestPanel);
  return {std::max(side * shape.x, kThinnestPanel),
          std::max(side * shape.y, kThinnestPanel)};
}

}  // namespace readonce::cli
