// Wolff's cluster algorithm for the Potts model on a torus, as a baseline. Its
// states are correlated and only approach the law. It is no part of the
// product.
#ifndef READONCE_TESTS_BENCH_WOLFF_H_
#define READONCE_TESTS_BENCH_WOLFF_H_

#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

namespace readonce::bench {

class Wolff {
 public:
  // The model is at its critical point. `side` is a power of two.
  Wolff(uint32_t side, uint32_t colours)
      : side_(side),
        colours_(colours),
        colour_(side * side),
        joins_(static_cast<uint64_t>(0x1p64 / (1 + 1 / std::sqrt(colours)))) {}

  void Flip() {
    const uint32_t last = side_ * side_ - 1;
    const auto first = static_cast<uint32_t>(generator_() & last);
    const uint8_t before = colour_[first];
    const auto after = static_cast<uint8_t>(
        (before + 1 + generator_() % (colours_ - 1)) % colours_);
    colour_[first] = after;
    for (stack_ = {first}; !stack_.empty();) {
      const uint32_t site = stack_.back();
      stack_.pop_back();
      for (const uint32_t next :
           {Along(site, 1), Along(site, side_ - 1), (site + side_) & last,
            (site - side_) & last}) {
        if (colour_[next] != before || generator_() >= joins_) continue;
        colour_[next] = after;
        stack_.push_back(next);
      }
    }
  }

  // How many flips make one independent sample: twice the energy's integrated
  // autocorrelation time, summed over a window six times as long as that time.
  double FlipsASample() {
    constexpr int kWarmUp = 1000;
    for (int i = 0; i < kWarmUp; ++i) Flip();
    std::vector<double> energy(20'000);
    for (double& now : energy) {
      Flip();
      int agreeing = 0;
      for (uint32_t site = 0; site < colour_.size(); ++site)
        agreeing += int{colour_[site] == colour_[Along(site, 1)]} +
                    int{colour_[site] ==
                        colour_[(site + side_) & (colour_.size() - 1)]};
      now = agreeing;
    }
    const double mean = std::reduce(energy.begin(), energy.end()) /
                        static_cast<double>(energy.size());
    for (double& now : energy) now -= mean;
    const auto covariance = [&](int lag) {
      return std::inner_product(energy.begin() + lag, energy.end(),
                                energy.begin(), 0.0);
    };
    double time = 0.5;
    for (int lag = 1; lag < 6 * time; ++lag)
      time += covariance(lag) / covariance(0);
    return 2 * time;
  }

 private:
  uint32_t Along(uint32_t site, uint32_t by) const {
    return (site & ~(side_ - 1)) | ((site + by) & (side_ - 1));
  }

  uint32_t side_;
  uint32_t colours_;
  std::vector<uint8_t> colour_;
  uint64_t joins_;
  std::vector<uint32_t> stack_;
  std::mt19937_64 generator_{std::random_device{}()};
};

}  // namespace readonce::bench

#endif  // READONCE_TESTS_BENCH_WOLFF_H_
