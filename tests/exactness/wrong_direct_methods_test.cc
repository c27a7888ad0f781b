// Each direct method in its plainest form, with and without its likeliest
// mistake. The harness must pass the one and catch the other.
#include <array>

#include "entropy/draws/continuous.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

// `draw(right, bits)` gives one outcome.
template <typename DrawOne>
void ExpectCaught(const Law& law, DrawOne draw) {
  entropy::BitStream bits = TestBits();
  for (const bool right : {true, false}) {
    std::vector<Outcome> outcomes(20'000);
    for (Outcome& outcome : outcomes) outcome = draw(right, bits);
    EXPECT_TRUE(right ? Agrees(FitsLaw(outcomes, law))
                      : Disagrees(FitsLaw(outcomes, law)));
  }
}

bool TakesFirst(double first, double second, entropy::BitStream& bits) {
  return bits.Bernoulli(first / (first + second));
}

TEST(WrongDirectMethod, APermutationThatClampsItsCountsIsCaught) {
  constexpr double kQ = 0.5;
  const Law law = ByEnumeration(3, 3, 0, [](const std::vector<int>& at) {
    double weight = at[0] != at[1] && at[1] != at[2] && at[0] != at[2] ? 1 : 0;
    for (const auto& [i, j] : EdgeList{{0, 1}, {0, 2}, {1, 2}})
      weight *= at[i] > at[j] ? kQ : 1;
    return weight;
  });
  ExpectCaught(law, [](bool right, entropy::BitStream& bits) {
    std::vector<int> left = {0, 1, 2};
    std::vector<int> items;
    while (!left.empty()) {
      int count = 0;
      while (bits.Bernoulli(kQ)) ++count;
      const auto last = static_cast<int>(left.size()) - 1;
      if (count > last && right) continue;
      const auto item = left.begin() + std::min(count, last);
      items.push_back(*item);
      left.erase(item);
    }
    return AsDigits(items, 3);
  });
}

// A triangle with root 0. The outcome is the edge that is left out.
TEST(WrongDirectMethod, ATreeThatIgnoresWhereTheWalkGoesIsCaught) {
  constexpr double k01 = 1;
  constexpr double k12 = 2;
  constexpr double k20 = 3;
  ExpectCaught({{0, k12 * k20}, {1, k01 * k20}, {2, k01 * k12}},
               [](bool right, entropy::BitStream& bits) -> Outcome {
                 const double escapes = right ? k20 / (k20 + k12) : 1;
                 if (TakesFirst(k12 * escapes, k01, bits)) return 0;
                 return TakesFirst(k20, k12, bits) ? 1 : 2;
               });
}

// State 2 is eliminated. The law is by the Markov chain tree theorem.
TEST(WrongDirectMethod, AChainThatLosesThePathsThroughAStateIsCaught) {
  static constexpr std::array<std::array<double, 3>, 3> kP = {
      {{0.5, 0.1, 0.4}, {0.3, 0.6, 0.1}, {0.1, 0.6, 0.3}}};
  Law law;
  for (const int root : {0, 1, 2}) {
    const int a = (root + 1) % 3;
    const int b = (root + 2) % 3;
    law[root] = kP[a][root] * (kP[b][root] + kP[b][a]) + kP[a][b] * kP[b][root];
  }
  ExpectCaught(law, [](bool right, entropy::BitStream& bits) -> Outcome {
    const double leaves = kP[2][0] + kP[2][1];
    const auto rate = [&](int from, int to) {
      return kP[from][to] + (right ? kP[from][2] * kP[2][to] / leaves : 0);
    };
    const double one = rate(0, 1) / rate(1, 0);
    const double two = (kP[0][2] + one * kP[1][2]) / leaves;
    if (TakesFirst(1, one + two, bits)) return 0;
    return TakesFirst(one, two, bits) ? 1 : 2;
  });
}

// On a triangle of unit weights each edge has resistance 2/3, which is its
// variance. Eliminating vertex 2 adds half an edge between the other two.
TEST(WrongDirectMethod, AFieldThatLosesItsFillIsCaught) {
  const double within_one = std::erf(1 / std::sqrt(2 * 2.0 / 3));
  ExpectCaught({{0, 1 - within_one}, {1, within_one}},
               [](bool right, entropy::BitStream& bits) -> Outcome {
                 const double x1 =
                     entropy::DrawNormal(bits) / std::sqrt(right ? 1.5 : 1);
                 return std::abs(x1) < 1 ? 1 : 0;
               });
}

}  // namespace
}  // namespace readonce::testing
