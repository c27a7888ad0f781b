// The paper's two algorithms that reread their randomness, as baselines. They
// are no part of the product.
#ifndef READONCE_TESTS_BENCH_BASELINES_H_
#define READONCE_TESTS_BENCH_BASELINES_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

#include "daemon/shapes/graph.h"

namespace readonce::bench {

using Generator = std::mt19937_64;

// The paper's BinaryBackoffCFTP. `reset()` opens the bounds, `step(generator)`
// applies a map, and `met()` tests them. Returns how many maps it applied.
template <typename Reset, typename Step, typename Met>
uint64_t BinaryBackoff(Generator& fresh, Reset reset, Step step, Met met) {
  std::vector<uint64_t> seeds;
  uint64_t maps = 0;
  do {
    seeds.push_back(fresh());
    reset();
    for (size_t level = seeds.size(); level-- > 0;) {
      Generator again(seeds[level]);
      for (uint64_t left = level == 0 ? 1 : uint64_t{1} << (level - 1);
           left > 0; --left, ++maps)
        step(again);
    }
  } while (!met());
  return maps;
}

// A plain heat bath for a ferromagnet with no field, one site at a time.
class BackoffIsing {
 public:
  BackoffIsing(const Graph& graph, double beta) : adjacency_(graph) {
    for (int sum = -kMostDegree; sum <= kMostDegree; ++sum) {
      thresholds_.push_back(
          static_cast<uint64_t>(0x1p63 / (1 + std::exp(-2 * beta * sum))));
    }
  }

  // Returns how many sweeps it took.
  uint64_t Draw(Generator& fresh) {
    return BinaryBackoff(
        fresh,
        [&] {
          lower_.assign(adjacency_.vertices(), -1);
          upper_.assign(adjacency_.vertices(), 1);
        },
        [&](Generator& generator) {
          for (uint32_t site = 0; site < adjacency_.vertices(); ++site) {
            const uint64_t uniform = generator() >> 1;
            int low = kMostDegree;
            int high = kMostDegree;
            for (const Adjacency::Arc& arc : adjacency_[site]) {
              low += lower_[arc.to];
              high += upper_[arc.to];
            }
            lower_[site] = uniform < thresholds_[low] ? 1 : -1;
            upper_[site] = uniform < thresholds_[high] ? 1 : -1;
          }
        },
        [&] { return lower_ == upper_; });
  }

  const std::vector<int16_t>& spins() const { return lower_; }

 private:
  static constexpr int kMostDegree = 16;

  Adjacency adjacency_;
  std::vector<uint64_t> thresholds_;
  std::vector<int16_t> lower_;
  std::vector<int16_t> upper_;
};

// Kendall and Møller's dominated CFTP for a Strauss process in a square. It
// stores the dominating process's whole past.
class DominatedStrauss {
 public:
  DominatedStrauss(double beta, double gamma, double radius, double side)
      : mean_(beta * side * side),
        gamma_(gamma),
        radius_(radius),
        side_(side),
        cells_(std::max(1, static_cast<int>(side / radius))) {}

  // Returns the number of points.
  size_t Draw(Generator& generator) {
    past_.clear();
    time_run_ = 0;
    AddPoints(generator, mean_, [] { return HUGE_VAL; });
    for (double reached = 0, start = 1;; reached = start, start *= 2) {
      // Going back in time, deaths are births.
      AddPoints(generator, mean_ * (start - reached), [&] {
        return -reached - (start - reached) * Uniform(generator);
      });
      time_run_ += start;
      if (const auto [lower, upper] = RunFrom(-start); lower == upper)
        return lower;
    }
  }

  // This is for the last draw alone.
  double time_run() const { return time_run_; }

 private:
  struct Point {
    double x, y, birth, death, mark;
    bool in_lower = false;
  };

  static double Uniform(Generator& generator) {
    return (static_cast<double>(generator() >> 12) + 0.5) * 0x1p-52;
  }

  template <typename Death>
  void AddPoints(Generator& generator, double mean, Death death) {
    for (int left = std::poisson_distribution<int>(mean)(generator); left > 0;
         --left) {
      const double end = death();
      past_.push_back({side_ * Uniform(generator), side_ * Uniform(generator),
                       std::min(end, 0.0) + std::log(Uniform(generator)), end,
                       Uniform(generator)});
    }
    std::sort(past_.begin(), past_.end(),
              [](const Point& a, const Point& b) { return a.birth < b.birth; });
  }

  // The sizes of the lower and the upper process at time 0.
  std::pair<size_t, size_t> RunFrom(double start) {
    std::vector<std::vector<const Point*>> upper(static_cast<size_t>(cells_) *
                                                 cells_);
    std::pair<size_t, size_t> sizes;
    for (Point& point : past_) {
      const int column = static_cast<int>(point.x / side_ * cells_);
      const int row = static_cast<int>(point.y / side_ * cells_);
      double given_lower = 1;
      double given_upper = point.birth < start ? 0 : 1;
      for (int i = std::max(row - 1, 0);
           point.birth >= start && i <= std::min(row + 1, cells_ - 1); ++i) {
        for (int j = std::max(column - 1, 0);
             j <= std::min(column + 1, cells_ - 1); ++j) {
          std::erase_if(upper[i * cells_ + j], [&](const Point* other) {
            return other->death < point.birth;
          });
          for (const Point* other : upper[i * cells_ + j]) {
            if (std::pow(other->x - point.x, 2) +
                    std::pow(other->y - point.y, 2) >=
                radius_ * radius_)
              continue;
            given_upper *= gamma_;
            given_lower *= other->in_lower ? gamma_ : 1;
          }
        }
      }
      point.in_lower = point.mark < given_upper;
      if (point.mark >= given_lower) continue;
      upper[row * cells_ + column].push_back(&point);
      sizes.first += point.death > 0 && point.in_lower ? 1 : 0;
      sizes.second += point.death > 0 ? 1 : 0;
    }
    return sizes;
  }

  double mean_;
  double gamma_;
  double radius_;
  double side_;
  int cells_;
  std::vector<Point> past_;
  double time_run_ = 0;
};

}  // namespace readonce::bench

#endif  // READONCE_TESTS_BENCH_BASELINES_H_
