// The Georgii-Nguyen-Zessin identity, which characterises a point process: for
// any f, the sum over its points x of f(x, the others) has the same mean as the
// integral over places u of f(u, the points) times the conditional intensity.
#ifndef READONCE_TESTS_EXACTNESS_GNZ_H_
#define READONCE_TESTS_EXACTNESS_GNZ_H_

#include <array>
#include <cmath>
#include <functional>
#include <span>
#include <vector>

#include "tests/support/draw.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {

using Place = std::array<double, 3>;

inline std::vector<Place> PlacesOf(const v1::Sample& sample) {
  std::vector<Place> places(sample.x_size());
  for (int i = 0; i < sample.x_size(); ++i) {
    places[i] = {sample.x(i), sample.y().empty() ? 0 : sample.y(i),
                 sample.z().empty() ? 0 : sample.z(i)};
  }
  return places;
}

inline Outcome PointCount(const v1::Sample& sample) { return sample.x_size(); }

struct Process {
  std::string model;
  std::vector<double> box;  // Holds the window, from `origin`.
  double reach = 0;
  // Given the offsets of the points within 1.5 reaches. 0 outside the window.
  std::function<double(const Place& at, std::span<const Place> offsets)>
      intensity;
  bool periodic = false;
  Place origin = {};

  Process By(const std::string& method) const {
    Process process = *this;
    process.model.insert(model.rfind('}'), " method: '" + method + "' ");
    return process;
  }

  std::vector<Place> OffsetsNear(const Place& at,
                                 std::span<const Place> points) const {
    std::vector<Place> offsets;
    for (const Place& point : points) {
      if (&point == &at) continue;
      Place offset{};
      size_t axis = 0;
      for (; axis < box.size(); ++axis) {
        offset[axis] = point[axis] - at[axis];
        if (periodic)
          offset[axis] -= box[axis] * std::round(offset[axis] / box[axis]);
        if (std::abs(offset[axis]) > 1.5 * reach) break;
      }
      if (axis == box.size()) offsets.push_back(offset);
    }
    return offsets;
  }
};

inline double LengthOf(const Place& offset) {
  return std::sqrt(offset[0] * offset[0] + offset[1] * offset[1] +
                   offset[2] * offset[2]);
}

// The conditional intensity of a pair interaction h.
inline auto Pairwise(double beta, const std::function<double(double)>& h) {
  return [=](const Place& /*at*/, std::span<const Place> offsets) {
    double intensity = beta;
    for (const Place& offset : offsets) intensity *= h(LengthOf(offset));
    return intensity;
  };
}

// For f, takes 1, the neighbours in two rings, the place along each axis, and
// nearness to the box's edge. Returns the strongest evidence against the
// identity.
inline Evidence SatisfiesGnz(const Process& process, size_t count,
                             Blocks blocks = Blocks::kPilot) {
  constexpr size_t kFunctions = 7;
  double volume = 1;
  for (const double side : process.box) volume *= side;
  entropy::BitStream bits = TestBits("places");
  std::array<std::vector<double>, kFunctions> residuals;
  bool possible = true;

  ForEachSample({process.model, count, blocks}, [&](const v1::Sample& sample) {
    const std::vector<Place> points = PlacesOf(sample);
    std::array<double, kFunctions> residual{};
    const auto add = [&](const Place& at, std::span<const Place> offsets,
                         double weight) {
      residual[0] += weight;
      for (const Place& offset : offsets) {
        const double distance = LengthOf(offset) / process.reach;
        if (distance < 1.5) residual[distance < 1 ? 1 : 2] += weight;
      }
      for (size_t axis = 0; axis < process.box.size(); ++axis) {
        const double along = at[axis] - process.origin[axis];
        residual[4 + axis] += weight * (along / process.box[axis] - 0.5);
        if (std::min(along, process.box[axis] - along) < process.reach / 2)
          residual[3] += weight;
      }
    };
    for (const Place& point : points) {
      const std::vector<Place> offsets = process.OffsetsNear(point, points);
      possible = possible && process.intensity(point, offsets) > 0;
      for (size_t axis = 0; axis < process.box.size(); ++axis) {
        const double along = point[axis] - process.origin[axis];
        possible = possible && along >= 0 && along <= process.box[axis];
      }
      add(point, offsets, 1);
    }
    const size_t places = 2 * points.size() + 20;
    for (size_t i = 0; i < places; ++i) {
      Place at = process.origin;
      for (size_t axis = 0; axis < process.box.size(); ++axis) {
        at[axis] += process.box[axis] *
                    std::ldexp(static_cast<double>(bits.Bits(40)), -40);
      }
      const std::vector<Place> offsets = process.OffsetsNear(at, points);
      add(at, offsets,
          -process.intensity(at, offsets) * volume /
              static_cast<double>(places));
    }
    for (size_t f = 0; f < kFunctions; ++f) residuals[f].push_back(residual[f]);
  });

  if (!possible) return {0, "a sample is impossible"};
  Evidence strongest = HasMean(residuals[0], 0);
  for (size_t f = 1; f < kFunctions; ++f) {
    // Such as close neighbours under a hard core, or an axis that is not there.
    if (std::count(residuals[f].begin(), residuals[f].end(), 0.0) >
        std::ssize(residuals[f]) * 9 / 10)
      continue;
    Evidence evidence = HasMean(residuals[f], 0);
    evidence.detail += ", function " + std::to_string(f);
    if (evidence.p_value < strongest.p_value) strongest = evidence;
  }
  return strongest;
}

}  // namespace readonce::testing

#endif  // READONCE_TESTS_EXACTNESS_GNZ_H_
