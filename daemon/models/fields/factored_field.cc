#include "daemon/models/fields/factored_field.h"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>

#include "daemon/models/elimination/star_mesh.h"
#include "entropy/draws/continuous.h"

namespace readonce::models {
namespace {

// Cholesky's method is given up if a pivot's relative error exceeds this. On a
// grid of a million sites, rounding leaves about a tenth of it.
constexpr double kMostPivotError = 1e-9;
// If the heaviest edge outweighs the lightest by more than this factor,
// Cholesky's method is not even tried.
constexpr double kMostWeightRatio = 1e4;

bool AreNearlyEqual(const Graph& graph) {
  return WeightRatio(graph) <= kMostWeightRatio;
}

}  // namespace

// This allows for the star-mesh reduction, which takes over if Cholesky's
// method fails.
double FactoredField::BytesOf(const Graph& graph, const FillPattern& pattern) {
  return StarMesh::BytesOf(pattern) + kBytesAnEntry / 2 * pattern.entries() +
         80 * static_cast<double>(graph.edges.size());
}

double FactoredField::WorkOf(const Graph& graph, const FillPattern& pattern) {
  return AreNearlyEqual(graph)
             ? 0.3 * pattern.products() + 20 * pattern.entries() +
                   300.0 * pattern.size()
             : StarMesh::WorkOf(pattern);
}

FactoredField::FactoredField(const Graph& graph, const FillPattern& pattern,
                             entropy::BitStream& bits)
    : pattern_(pattern), deviations_(pattern.size()) {
  const Adjacency adjacency(graph);
  // Eigen counts entries in an int.
  if (!AreNearlyEqual(graph) || pattern.entries() > 2e9 ||
      !ByCholesky(adjacency))
    ByStarMesh(adjacency, bits);
}

bool FactoredField::ByCholesky(const Adjacency& adjacency) {
  const auto size = static_cast<int>(pattern_.size());
  // Vertex 0 keeps its place in the pattern, but its edges are zeroed in the
  // matrix. `grounding` holds the weight that joins each turn to it.
  std::vector<double> grounding(size);
  std::vector<Eigen::Triplet<double>> entries;
  for (int turn = 0; turn < size; ++turn) {
    const uint32_t vertex = pattern_.vertex(turn);
    double total = 0;
    for (const Adjacency::Arc& arc : adjacency[vertex]) {
      total += arc.weight;
      if (arc.to == 0) grounding[turn] += arc.weight;
      if (const auto other = static_cast<int>(pattern_.turn(arc.to));
          other < turn)
        entries.emplace_back(other, turn,
                             vertex == 0 || arc.to == 0 ? 0 : -arc.weight);
    }
    entries.emplace_back(turn, turn, vertex == 0 ? 1 : total);
  }
  Eigen::SparseMatrix<double> precision(size, size);
  precision.setFromTriplets(entries.begin(), entries.end());
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>, Eigen::Upper,
                              Eigen::NaturalOrdering<int>>
      factors(precision);
  if (factors.info() != Eigen::Success) return false;

  // Eigen finds a pivot by subtraction, which can cancel. The pivot also equals
  // the sum of the weights that its vertex has left, so that sum checks it and
  // then replaces it.
  const Eigen::VectorXd pivots = factors.vectorD();
  const auto& lower = factors.matrixL().nestedExpression();
  later_.assign(lower.innerIndexPtr(),
                lower.innerIndexPtr() + lower.nonZeros());
  shares_.assign(lower.valuePtr(), lower.valuePtr() + lower.nonZeros());
  for (int turn = 0; turn < size; ++turn) {
    if (pattern_.vertex(turn) == 0) continue;
    const int begin = lower.outerIndexPtr()[turn];
    const int end = lower.outerIndexPtr()[turn + 1];
    double ratio = grounding[turn] / pivots[turn];
    for (int entry = begin; entry < end; ++entry) ratio -= shares_[entry];
    if (!(pivots[turn] > 0 && std::abs(ratio - 1) <= kMostPivotError))
      return false;
    deviations_[turn] = 1 / std::sqrt(ratio * pivots[turn]);
    for (int entry = begin; entry < end; ++entry) {
      shares_[entry] /= -ratio;
      grounding[later_[entry]] += shares_[entry] * grounding[turn];
    }
  }
  return true;
}

void FactoredField::ByStarMesh(const Adjacency& adjacency,
                               entropy::BitStream& bits) {
  const StarMesh mesh(pattern_);
  StarMesh::Reduction reduction;
  mesh.Reduce(ArcsByVertex(adjacency), /*goal=*/0, reduction, bits);
  later_.resize(reduction.to_later.size());
  shares_.resize(later_.size());
  for (size_t entry = 0; entry < later_.size(); ++entry) {
    later_[entry] = mesh.later(entry);
    shares_[entry] = reduction.to_later[entry].ToDouble();
  }
  for (uint32_t turn = 0; turn < pattern_.size(); ++turn)
    deviations_[turn] = pattern_.vertex(turn) == 0
                            ? 0
                            : 1 / std::sqrt(reduction.rate[turn].ToDouble());
}

void FactoredField::Draw(std::span<double> values,
                         entropy::BitStream& bits) const {
  std::vector<double> by_turn(values.size());
  size_t end = shares_.size();
  for (uint32_t turn = pattern_.size(); turn-- > 0;) {
    const size_t begin = end - pattern_.later(turn);
    double mean = 0;
    for (size_t entry = begin; entry < end; ++entry)
      mean += shares_[entry] * by_turn[later_[entry]];
    end = begin;
    const uint32_t vertex = pattern_.vertex(turn);
    values[vertex] = by_turn[turn] =
        vertex == 0 ? 0 : mean + deviations_[turn] * entropy::DrawNormal(bits);
  }
}

}  // namespace readonce::models
