// Answers that do not come from the sampler.
#ifndef READONCE_TESTS_SUPPORT_KNOWN_LAWS_H_
#define READONCE_TESTS_SUPPORT_KNOWN_LAWS_H_

#include <cmath>
#include <functional>
#include <numbers>
#include <utility>
#include <vector>

#include "tests/support/statistics.h"

namespace readonce::testing {

using EdgeList = std::vector<std::pair<int, int>>;

// Sites are numbered row by row. Each site's edge to the right comes before its
// edge down.
inline EdgeList GridEdges(int rows, int columns, bool periodic) {
  EdgeList edges;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const int site = row * columns + column;
      if (column + 1 < columns || (periodic && columns > 2)) {
        edges.emplace_back(site, row * columns + (column + 1) % columns);
      }
      if (row + 1 < rows || (periodic && rows > 2))
        edges.emplace_back(site, (row + 1) % rows * columns + column);
    }
  }
  return edges;
}

// Bit i of the outcome says whether site i is up.
template <typename Spins>
Outcome UpSites(const Spins& spins) {
  Outcome outcome = 0;
  int site = 0;
  for (const int spin : spins) outcome |= Outcome{spin > 0} << site++;
  return outcome;
}

// The digits of a number in `base`, after taking `lowest` from each.
template <typename Values>
Outcome AsDigits(const Values& values, int base, int lowest = 0) {
  Outcome outcome = 0;
  for (const int value : values) outcome = outcome * base + value - lowest;
  return outcome;
}

// The law of AsDigits over all lists of `size` values, by their weights.
inline Law ByEnumeration(
    int size, int base, int lowest,
    const std::function<double(const std::vector<int>&)>& weight) {
  Law law;
  for (std::vector<int> values(size, lowest);;) {
    if (const double own = weight(values); own > 0)
      law[AsDigits(values, base, lowest)] = own;
    int i = 0;
    for (; i < size && ++values[i] == lowest + base; ++i) values[i] = lowest;
    if (i == size) return law;
  }
}

inline Law IsingByEnumeration(int sites, const EdgeList& edges, double beta,
                              double field) {
  Law law;
  for (Outcome outcome = 0; outcome < Outcome{1} << sites; ++outcome) {
    const auto spin = [&](int site) {
      return (outcome >> site & 1) != 0 ? 1 : -1;
    };
    double energy = 0;
    for (const auto& [u, v] : edges) energy += spin(u) * spin(v);
    for (int site = 0; site < sites; ++site) energy += field * spin(site);
    law[outcome] = std::exp(beta * energy);
  }
  return law;
}

// Tonks's gas: n centres at least `radius` apart in a segment.
inline double HardRodWeight(int n, double beta, double radius, double length) {
  if (n == 0) return 1;
  return std::pow(beta * std::max(length - (n - 1) * radius, 0.0), n) /
         std::tgamma(n + 1);
}

// The number of points when every pair interacts. With gamma = 1 it is Poisson.
inline Law CountWhenAllInteract(double mean, double gamma) {
  Law law;
  for (int n = 0; n < 150; ++n)
    law[n] = std::pow(mean, n) / std::tgamma(n + 1) *
             std::pow(gamma, n * (n - 1) / 2);
  return law;
}

// Onsager's mean sum of s s' over the edges of the plane, for each site.
inline double OnsagerBondSum(double beta) {
  const double t = std::tanh(2 * beta);
  return (1 + 2 / std::numbers::pi * (2 * t * t - 1) *
                  std::comp_ellint_1(2 * t / std::cosh(2 * beta))) /
         t;
}

}  // namespace readonce::testing

#endif  // READONCE_TESTS_SUPPORT_KNOWN_LAWS_H_
