#include "daemon/models/points/cascade/compound_law.h"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

#include "daemon/models/points/count_weights.h"
#include "entropy/draws/by_weight.h"
#include "entropy/draws/continuous.h"

namespace readonce::models {
namespace {

constexpr int kShells = TreeWeights::kShells;
// A root with more children than this on average makes over 20,000 proposals
// for each point, nearly all in vain, so such a solution counts as none.
constexpr double kMostChildren = 10;
// The recursion converges geometrically, except within a hair of where it stops
// having a solution.
constexpr int kMostRounds = 4000;
// With at most kMostChildren on average, more than this many are rarer than
// 2^-80.
constexpr size_t kMostCounted = 64;

// Unlike std::expm1, it rounds alike on every machine. x is at least 0.
double ExpLessOne(double x) {
  if (x > 1) return entropy::PortableExp(x) - 1;
  double sum = 0;
  for (int k = 20; k > 0; --k) sum = (1 + sum) * x / k;
  return sum;
}

// The chance of each need from 0 to the saturation, rounded up. They sum to
// gamma^(min(saturation, k) - saturation) up to need k.
std::vector<double> NeedChances(const Saturation& term) {
  const double log_gamma = entropy::PortableLog(term.gamma());
  std::vector<double> chances = {
      entropy::PortableExp(-term.most() * log_gamma)};
  for (int below = 0; below < term.most(); ++below) {
    const double step = term.most() - below;
    chances.push_back(
        entropy::PortableExp(-step * log_gamma) *
        (step >= 1 ? term.gamma() - 1 : ExpLessOne(step * log_gamma)));
  }
  return chances;
}

// The volume that a ball of radius `r` has in common with one of radius 1 whose
// centre is `d` away, for r and d from 0 to 1.
double Overlap(int dimensions, double r, double d) {
  constexpr double kPi = std::numbers::pi;
  if (r + d <= 1)
    return std::array{2 * r, kPi * r * r,
                      4 * kPi / 3 * r * r * r}[dimensions - 1];
  if (dimensions == 1) return r + 1 - d;
  if (dimensions == 3)
    return kPi * (r + 1 - d) * (r + 1 - d) *
           (d * d + 2 * d * (r + 1) - 3 * (r - 1) * (r - 1)) / (12 * d);
  const double kite =
      std::sqrt((r + 1 - d) * (d + r - 1) * (d - r + 1) * (d + r + 1));
  // Each arc's half angle is taken from its sine and its cosine together, since
  // acos() alone loses digits where the circles nearly touch.
  return r * r * std::atan2(kite, d * d + r * r - 1) +
         std::atan2(kite, d * d + 1 - r * r) - kite / 2;
}

// room[parent][child] is the volume of a child's shell that is open to it,
// given its parent's shell. room[parent][0] is that of all the shells together.
using Room = std::array<std::array<double, kShells + 1>, kShells + 1>;
Room RoomIn(int dimensions) {
  Room room = {};
  for (int parent = 0; parent <= kShells; ++parent) {
    const auto open_within = [&](int shell) {
      const double r = TreeWeights::EdgeOf(shell);
      return Overlap(dimensions, r, 0) -
             (parent > 0 ? Overlap(dimensions, r, TreeWeights::EdgeOf(parent))
                         : 0);
    };
    room[parent][0] = open_within(kShells);
    for (int child = 1; child <= kShells; ++child)
      room[parent][child] =
          std::max(open_within(child) - open_within(child - 1), 0.0);
  }
  return room;
}

// Sets subtrees[j] to mean^j / j!, but with `mean_if_full` for j = `full`.
// Returns their sum, each times likeliest[j].
double WeighSubtrees(std::span<const double> likeliest, double mean,
                     double mean_if_full, size_t full,
                     std::vector<double>& subtrees) {
  subtrees.resize(likeliest.size());
  double sum = 0;
  double power = 1;
  double power_if_full = 1;
  for (size_t j = 0; j < subtrees.size(); ++j) {
    subtrees[j] = j == full ? power_if_full : power;
    sum += likeliest[j] * subtrees[j];
    power *= mean / static_cast<double>(j + 1);
    power_if_full *= mean_if_full / static_cast<double>(j + 1);
  }
  return sum;
}

// The number of children that makes a dependant full. It is beyond any count
// where shells are not used.
uint32_t FullChildren(const ClusteredProcess& process) {
  const double most = std::ceil(process.saturations[0].most());
  return process.saturations.size() == 1 && most > 1 && most <= kMostCounted
             ? static_cast<uint32_t>(most) - 1
             : ~uint32_t{0};
}

double SumOf(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

std::optional<TreeWeights> TreeWeights::Solve(const ClusteredProcess& process,
                                              double rate) {
  const size_t terms = process.saturations.size();
  const int dimensions = process.rest.region->shape().dimensions;
  const Room room = RoomIn(dimensions);
  const uint32_t full = FullChildren(process);
  const int shells = full < kMostCounted ? kShells : 0;
  // For each count of children, the greatest chance of a need above it.
  std::vector<std::vector<double>> likeliest;
  for (const Saturation& term : process.saturations) {
    std::vector<double> chances = NeedChances(term);
    for (size_t k = chances.size() - 1; k > 1; --k)
      chances[k - 1] = std::max(chances[k - 1], chances[k]);
    chances.erase(chances.begin());
    chances.resize(std::min(chances.size(), kMostCounted));
    likeliest.push_back(std::move(chances));
  }

  TreeWeights weights{
      std::vector<double>(terms),
      std::vector(terms, std::vector<std::vector<double>>(shells + 1))};
  const std::span<double> children = weights.children;
  // A dependant's weight with its subtree, for each unit of volume in radii.
  std::array<double, kShells + 1> density = {};
  bool is_solved = false;
  for (int round = 0; round < kMostRounds && !is_solved; ++round) {
    const double before = SumOf(children) + SumOf(density);
    for (size_t term = 0; term < terms; ++term) {
      const double scale =
          rate * std::pow(process.saturations[term].radius(), dimensions) *
          entropy::PortableExp(SumOf(children.subspan(term + 1)));
      for (int shell = 0; shell <= shells; ++shell) {
        const double mean =
            SumOf(children.first(term + 1)) * (room[shell][0] / room[0][0]);
        const double mean_if_full = std::inner_product(
            density.begin() + 1, density.end(), room[shell].begin() + 1, 0.0);
        density[shell] =
            scale * WeighSubtrees(likeliest[term], mean, mean_if_full, full,
                                  weights.subtrees[term][shell]);
      }
      children[term] = room[0][0] * density[0];
      if (!(SumOf(children) <= kMostChildren)) return std::nullopt;
    }
    // The weights rise from 0, until rounding stops them.
    is_solved = SumOf(children) + SumOf(density) <= before;
  }
  if (!is_solved) return std::nullopt;
  for (int shell = 1; shell <= shells; ++shell)
    weights.shell_share[shell] = density[shell] < density[kShells]
                                     ? density[shell] / density[kShells]
                                     : 1;
  weights.root_rate = rate * entropy::PortableExp(SumOf(children));
  return weights;
}

CompoundLaw::CompoundLaw(const ClusteredProcess& process, TreeWeights weights)
    : weights_(std::move(weights)),
      full_children_(FullChildren(process)),
      root_(RootTable(process.saturations[0], SumOf(weights_.children))) {
  for (size_t term = 0; term < process.saturations.size(); ++term) {
    std::vector<ShapeTable>& by_shell = dependants_.emplace_back();
    for (const std::vector<double>& subtrees : weights_.subtrees[term])
      by_shell.push_back(DependantTable(process.saturations[term], subtrees));
    entropy::AppendCumulative(NeedChances(process.saturations[term]),
                              needs_.emplace_back());
    entropy::AppendCumulative(
        CountWeights(SumOf(std::span(weights_.children).subspan(term + 1)), 1),
        later_children_.emplace_back());
  }
}

CompoundLaw::ShapeTable CompoundLaw::RootTable(const Saturation& first,
                                               double children) {
  const std::vector<double> counts = CountWeights(children, 1);
  const std::vector<double> needs = NeedChances(first);
  std::vector<Shape> shapes;
  std::vector<double> weights;
  for (size_t count = 0; count < counts.size(); ++count) {
    for (size_t need = 0; need < needs.size(); ++need) {
      shapes.push_back(
          {static_cast<uint16_t>(count), static_cast<uint16_t>(need), 0});
      weights.push_back(counts[count] * needs[need]);
    }
  }
  return {std::move(shapes), entropy::Categorical(weights)};
}

// A dependant must need exactly the neighbours that it has. One proposal serves
// for every such count: a level is uniform below the greatest chance of a need,
// and the counts whose chance is above that level are allowed. The chances
// rise, but for the last, so those counts are consecutive.
CompoundLaw::ShapeTable CompoundLaw::DependantTable(
    const Saturation& term, std::span<const double> subtrees) {
  const std::vector<double> needs = NeedChances(term);
  std::vector<Shape> shapes;
  std::vector<double> weights;
  for (size_t children = 0; children < subtrees.size(); ++children) {
    Shape shape{static_cast<uint16_t>(children),
                static_cast<uint16_t>(children + 1),
                static_cast<uint16_t>(needs.size() - 1)};
    for (double level = 0; shape.least <= shape.most;) {
      const double next = std::min(needs[shape.least], needs[shape.most]);
      shapes.push_back(shape);
      weights.push_back(subtrees[children] * std::max(next - level, 0.0));
      level = std::max(level, next);
      needs[shape.least] == next ? ++shape.least : --shape.most;
    }
  }
  return {std::move(shapes), entropy::Categorical(weights)};
}

int32_t CompoundLaw::DrawNeed(size_t term, entropy::BitStream& bits) const {
  return static_cast<int32_t>(entropy::DrawIndex(needs_[term], bits));
}

uint32_t CompoundLaw::DrawLaterChildren(size_t term,
                                        entropy::BitStream& bits) const {
  return static_cast<uint32_t>(entropy::DrawIndex(later_children_[term], bits));
}

size_t CompoundLaw::DrawTerm(size_t begin, size_t end,
                             entropy::BitStream& bits) const {
  entropy::LazyUniform uniform(bits);
  return begin +
         entropy::IndexByWeight(
             std::span(weights_.children).subspan(begin, end - begin), uniform);
}

}  // namespace readonce::models
