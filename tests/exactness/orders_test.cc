// Checks linear extensions against all the permutations that respect the order.
#include <algorithm>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "tests/support/draw.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

std::string OrderText(const std::string& method, int size,
                      const EdgeList& edges) {
  std::string text = absl::StrCat("linear_extension { method: '", method,
                                  "' graph { vertices: ", size);
  for (const auto& [u, v] : edges) absl::StrAppend(&text, " u: ", u, " v: ", v);
  return text + " } }";
}

bool Respects(const auto& items, const EdgeList& edges) {
  return std::ranges::all_of(edges, [&](const auto& edge) {
    return std::find(items.begin(), items.end(), edge.first) <=
           std::find(items.begin(), items.end(), edge.second);
  });
}

Law ExtensionsOf(int size, const EdgeList& edges) {
  Law law;
  std::vector<int> items(size);
  std::iota(items.begin(), items.end(), 0);
  do {
    if (Respects(items, edges)) law[AsDigits(items, size)] = 1;
  } while (std::ranges::next_permutation(items).found);
  return law;
}

TEST(LinearExtension, IsUniform) {
  const EdgeList zigzag = {{4, 1}, {3, 1}, {3, 0}, {2, 0},
                           {2, 5}, {4, 5}, {3, 3}, {3, 1}};
  const EdgeList in_parts = {{5, 0}, {5, 2}, {4, 1}};
  for (const char* const method : {"ideals", "swaps"}) {
    for (const EdgeList& edges : {zigzag, in_parts}) {
      ExpectExact(
          OrderText(method, 6, edges), 12'000,
          [](const v1::Sample& sample) { return AsDigits(sample.values(), 6); },
          ExtensionsOf(6, edges));
    }
  }
}

// One item comes after the first of a long chain, and is otherwise free. The
// chain is longer than a word of coins, and than two words of an ideal.
TEST(LinearExtension, PutsAFreeItemAnywhereInALongChain) {
  constexpr int kLength = 135;
  EdgeList edges = {{0, kLength}};
  for (int i = 1; i < kLength; ++i) edges.emplace_back(i - 1, i);
  for (const auto& [method, count] :
       {std::pair("ideals", 3000), std::pair("swaps", 150)}) {
    EXPECT_TRUE(Agrees(FitsLaw(
        Draw(
            {OrderText(method, kLength + 1, edges), static_cast<size_t>(count)},
            [&](const v1::Sample& sample) -> Outcome {
              const auto& items = sample.values();
              return Respects(items, edges)
                         ? (std::find(items.begin(), items.end(), kLength) -
                            items.begin() - 1) /
                               45
                         : -1;
            }),
        EvenLaw(3))));
  }
}

// The order is 0 before 1, beside 2.
const EdgeList kOneRelation = {{0, 1}};

TEST(WrongOrder, ThatTakesAnyReadyItemAlikeIsCaught) {
  entropy::BitStream bits = TestBits();
  for (const bool right : {true, false}) {
    std::vector<Outcome> outcomes(6000);
    for (Outcome& outcome : outcomes) {
      outcome =
          AsDigits(bits.Bernoulli(right ? 1.0 / 3 : 0.5) ? std::array{2, 0, 1}
                   : bits.Bit()                          ? std::array{0, 2, 1}
                                                         : std::array{0, 1, 2},
                   3);
    }
    const Evidence evidence = FitsLaw(outcomes, ExtensionsOf(3, kOneRelation));
    EXPECT_TRUE(right ? Agrees(evidence) : Disagrees(evidence));
  }
}

// This is the bounding chain in its plainest form. The wrong twin's state
// always takes the bounds' own coin, and so escapes them.
bool SwapsBlock(bool right, std::array<int, 3>& state,
                entropy::BitStream& bits) {
  constexpr int kBlank = 3;
  std::array<int, 3> bounds = {kBlank, kBlank, 0};
  int next = 1;
  const auto swap_if = [](bool coin, std::array<int, 3>& items, int place) {
    if (coin && !(items[place] == 0 && items[place + 1] == 1))
      std::swap(items[place], items[place + 1]);
  };
  for (const int place : {1, 0, 1, 0, 1, 0, 1}) {
    const bool coin = bits.Bit();
    swap_if(coin != (right && state[place] == bounds[place + 1]), state, place);
    swap_if(coin, bounds, place);
    if (bounds[2] == kBlank) bounds[2] = next++;
  }
  return next == 3;
}

TEST(WrongOrder, WhoseStateSharesTheBoundsCoinIsCaught) {
  entropy::BitStream bits = TestBits();
  for (const bool right : {true, false}) {
    std::array<int, 3> state = {0, 1, 2};
    while (!SwapsBlock(right, state, bits)) {
    }
    std::vector<Outcome> outcomes(30'000);
    for (Outcome& outcome : outcomes) {
      do {
        outcome = AsDigits(state, 3);
      } while (!SwapsBlock(right, state, bits));
    }
    EXPECT_EQ(
        static_cast<bool>(IsExact(outcomes, ExtensionsOf(3, kOneRelation))),
        right);
  }
}

}  // namespace
}  // namespace readonce::testing
