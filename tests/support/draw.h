// Samples of any model in the catalog, made as a lane makes them.
#ifndef READONCE_TESTS_SUPPORT_DRAW_H_
#define READONCE_TESTS_SUPPORT_DRAW_H_

#include <functional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "daemon/catalog/plan.h"
#include "readonce/v1/sampler.pb.h"
#include "tests/support/statistics.h"

namespace readonce::testing {

enum class Blocks {
  kPilot,
  // So short that most do not coalesce, which is where mistakes are largest.
  kShort,
  kInterleaved,
  kCounted,
};
inline constexpr std::array kAllBlocks = {
    Blocks::kPilot, Blocks::kShort, Blocks::kInterleaved, Blocks::kCounted};

struct Drawing {
  std::string model;  // A v1::Model in text format.
  size_t count = 0;
  Blocks blocks = Blocks::kPilot;
  bool scarce_bits = false;
};

v1::Model ParseModel(const std::string& text);

// Returns the bits that the lane drew.
uint64_t ForEachSample(const Drawing& drawing,
                       const std::function<void(const v1::Sample&)>& visit);

// Each model's and method's name, and each kind of block, that ForEachSample()
// has drawn a thousand samples of. A method without blocks counts under every
// kind.
using Coverage = std::set<std::tuple<std::string, std::string, Blocks>>;
Coverage& Drawn();

template <typename Statistic>
auto Draw(const Drawing& drawing, Statistic statistic) {
  std::vector<decltype(statistic(v1::Sample()))> values;
  ForEachSample(drawing, [&](const v1::Sample& sample) {
    values.push_back(statistic(sample));
  });
  return values;
}

// Expects IsExact() under every way of making blocks.
void ExpectExact(const std::string& model, size_t count,
                 const std::function<Outcome(const v1::Sample&)>& outcome,
                 const Law& law);

// The same for the law that ByEnumeration() gives with these arguments.
void ExpectEnumerated(
    const std::string& model, int size, int base, int lowest,
    const std::function<double(const std::vector<int>&)>& weight);

}  // namespace readonce::testing

#endif  // READONCE_TESTS_SUPPORT_DRAW_H_
