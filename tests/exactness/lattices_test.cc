// Checks lozenge tilings, alternating-sign matrices, permutations and dead
// leaves against their known laws.
#include <numbers>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "tests/support/draw.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

TEST(Lozenge, HasTheJointLaw) {
  for (const double q : {1.0, 0.7}) {
    ExpectEnumerated(
        absl::StrCat("lozenge { sides: [2, 3, 3] q: ", q, " }"), 6, 4, 0,
        [&](const std::vector<int>& h) {
          const bool falls = h[0] >= h[1] && h[1] >= h[2] && h[3] >= h[4] &&
                             h[4] >= h[5] && h[0] >= h[3] && h[1] >= h[4] &&
                             h[2] >= h[5];
          return falls ? std::pow(q, std::accumulate(h.begin(), h.end(), 0))
                       : 0;
        });
  }
}

// MacMahon's generating function is the product over the box's base of
// (1 - q^(i+j+c-1)) / (1 - q^(i+j-1)), and its logarithmic derivative is the
// mean.
TEST(Lozenge, HasMacMahonsMeanVolume) {
  constexpr double kQ = 0.93;
  const auto term = [](int k) {
    return k * std::pow(kQ, k) / (1 - std::pow(kQ, k));
  };
  double mean = 0;
  for (int i = 1; i <= 13; ++i) {
    for (int j = 1; j <= 18; ++j) mean += term(i + j - 1) - term(i + j + 8);
  }
  EXPECT_TRUE(Agrees(HasMean(
      Draw({"lozenge { sides: [13, 18, 9] q: 0.93 }", 3000, Blocks::kShort},
           [](const v1::Sample& sample) {
             return std::accumulate(sample.values().begin(),
                                    sample.values().end(), 0.0);
           }),
      mean)));
}

template <typename Entries>
bool Alternates(const Entries& entries, int size) {
  for (int line = 0; line < 2 * size; ++line) {
    int sum = 0;
    for (int k = 0; k < size; ++k) {
      sum += entries[line < size ? line * size + k : k * size + line - size];
      if (sum != 0 && sum != 1) return false;
    }
    if (sum != 1) return false;
  }
  return true;
}

TEST(AlternatingSign, IsUniformOnTheSevenOfSizeThree) {
  ExpectEnumerated("alternating_sign { size: 3 }", 9, 3, -1,
                   [](const std::vector<int>& entries) {
                     return Alternates(entries, 3) ? 1 : 0;
                   });
}

TEST(AlternatingSign, HasZeilbergersLawForItsFirstRow) {
  constexpr int kSize = 14;
  Law law;
  for (int k = 1; k <= kSize; ++k) {
    law[k - 1] = std::tgamma(kSize + k - 1) * std::tgamma(2 * kSize - k) /
                 std::tgamma(k) / std::tgamma(kSize - k + 1);
  }
  ExpectExact(
      "alternating_sign { size: 14 }", 4000,
      [](const v1::Sample& sample) -> Outcome {
        const auto& entries = sample.values();
        return Alternates(entries, kSize)
                   ? std::find(entries.begin(), entries.end(), 1) -
                         entries.begin()
                   : -1;
      },
      law);
}

TEST(Lattices, TheSmallestHaveOneSample) {
  for (const auto& [model, value] :
       {std::pair("alternating_sign { size: 1 }", 1),
        std::pair("permutation { size: 1 }", 0),
        std::pair("lozenge { sides: [1, 1, 5] q: 0 }", 0),
        std::pair("dead_leaves { grid: [1, 1] radius: 1 }", 0)}) {
    EXPECT_EQ(Draw({model, 3},
                   [](const v1::Sample& sample) {
                     return AsDigits(sample.values(), 9);
                   }),
              std::vector<Outcome>(3, value));
  }
}

TEST(Permutation, HasMallowsLaw) {
  for (const double q : {1.0, 0.5, 1.7}) {
    ExpectEnumerated(
        absl::StrCat("permutation { method: 'sort-or-reverse' size: 4 q: ", q,
                     " }"),
        4, 4, 0, [&](const std::vector<int>& items) {
          double weight = 1;
          for (int i = 0; i < 4; ++i) {
            for (int j = 0; j < i; ++j)
              weight *=
                  items[j] == items[i] ? 0 : (items[j] > items[i] ? q : 1);
          }
          return weight;
        });
  }
}

// Among the leaves that cover either of two pixels, the top one covers both
// with probability (area of the lens) / (area of the union).
TEST(DeadLeaves, TwoPixelsShareALeafAsTheirDiscsOverlap) {
  const double z = std::hypot(2, 1) / (2 * 2.5);
  const double lens =
      2 / std::numbers::pi * (std::acos(z) - z * std::sqrt(1 - z * z));
  for (const int corner : {0, 10}) {
    EXPECT_TRUE(IsExact(
        Draw({"dead_leaves { grid: [4, 6] radius: 2.5 }", 40'000},
             [&](const v1::Sample& sample) -> Outcome {
               return sample.values(corner) == sample.values(corner + 13) ? 1
                                                                          : 0;
             }),
        {{1, lens}, {0, 2 - 2 * lens}}));
  }
}

}  // namespace
}  // namespace readonce::testing
