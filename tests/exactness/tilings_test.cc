// Checks domino tilings against a list of all of them, and against known laws.
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "tests/support/draw.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

// A region is drawn with a # for each cell.
using Picture = std::vector<std::string>;

std::string RegionText(const Picture& picture) {
  std::vector<int> cells;
  for (const char cell : absl::StrJoin(picture, ""))
    cells.push_back(cell == '#' ? 1 : 0);
  return absl::StrCat("region { rows: ", picture.size(),
                      " columns: ", picture[0].size(), " values: [",
                      absl::StrJoin(cells, ","), "] }");
}

// Numbers the tilings, which it finds by trying both dominoes at the first bare
// cell.
void ListTilings(const std::string& cells, int width,
                 std::vector<int>& partners,
                 std::map<std::vector<int>, Outcome>& all) {
  const auto is_bare = [&](int cell) {
    return cell < std::ssize(cells) && cells[cell] == '#' && partners[cell] < 0;
  };
  int first = 0;
  while (first < std::ssize(cells) && !is_bare(first)) ++first;
  if (first == std::ssize(cells)) all.emplace(partners, all.size());
  for (const int other :
       {(first + 1) % width == 0 ? INT32_MAX : first + 1, first + width}) {
    if (!is_bare(other)) continue;
    partners[partners[first] = other] = first;
    ListTilings(cells, width, partners, all);
    partners[first] = partners[other] = -1;
  }
}

void ExpectUniformTilings(const Picture& picture,
                          const std::vector<std::string>& methods,
                          std::string shape = "") {
  const std::string cells = absl::StrJoin(picture, "");
  std::vector<int> partners(cells.size(), -1);
  std::map<std::vector<int>, Outcome> all;
  ListTilings(cells, static_cast<int>(picture[0].size()), partners, all);
  if (shape.empty()) shape = RegionText(picture);
  for (const std::string& method : methods) {
    ExpectExact(
        absl::StrCat("domino { method: '", method, "' ", shape, " }"), 6000,
        [&](const v1::Sample& sample) -> Outcome {
          const auto found =
              all.find({sample.values().begin(), sample.values().end()});
          return found != all.end() ? found->second : -1;
        },
        EvenLaw(std::ssize(all)));
  }
}

const std::vector<std::string> kTilingMethods = {"shuffling", "glauber",
                                                 "elimination"};

TEST(Domino, IsUniformOnRectanglesAndDiamonds) {
  ExpectUniformTilings(Picture(3, "####"), kTilingMethods, "grid: [3, 4]");
  ExpectUniformTilings(Picture(6, "###"), kTilingMethods, "grid: [6, 3]");
  ExpectUniformTilings(
      {"..##..", ".####.", "######", "######", ".####.", "..##.."},
      kTilingMethods, "aztec: 3");
}

TEST(Domino, IsUniformRoundAHoleWhoseLevelMustMove) {
  ExpectUniformTilings({"#####", "#####", "#..##", "#####"}, kTilingMethods);
  ExpectUniformTilings({"####.##", "#..#.##", "#..#...", "####.##"},
                       kTilingMethods);
}

TEST(Domino, IsUniformWhereTheHeightIsManyValued) {
  ExpectUniformTilings({"########", "#.####.#", "########"},
                       {"glauber", "elimination"});
  ExpectUniformTilings({"#####", "#####", "##.##", "#####", "#####"},
                       {"glauber", "elimination"});
}

// The cells beside the hole are forced, so the cycle that turns lies further
// out.
TEST(Domino, IsUniformWhereForcedDominoesWidenAHole) {
  ExpectUniformTilings(
      {"######", "##...#", "##.#.#", "#..#.#", "#..###", "######"},
      {"glauber", "elimination"});
}

// The hole lies across two of the vector kernel's groups of sites.
TEST(Domino, TheMethodsAgreeOnALargeRegionWithAHole) {
  Picture picture(14, std::string(70, '#'));
  for (const int row : {6, 7}) picture[row].replace(62, 3, "...");
  const auto upright = [&](const char* method) {
    return Draw(
        {absl::StrCat("domino { method: '", method, "' ", RegionText(picture),
                      " }"),
         1500},
        [](const v1::Sample& sample) {
          Outcome count = 0;
          for (int cell = 0; cell < sample.values_size(); ++cell)
            count += cell % 70 > 58 && sample.values(cell) == cell + 70 ? 1 : 0;
          return count;
        });
  };
  EXPECT_TRUE(Agrees(HaveSameLaw(upright("shuffling"), upright("glauber"))));
}

// The number of upright dominoes in an Aztec diamond is twice a binomial's.
TEST(Domino, AnAztecDiamondHasABinomialCountOfUprightPairs) {
  constexpr int kCoins = 20 * 21 / 2;
  Law law;
  for (int k = 0; k <= kCoins; ++k)
    law[Outcome{2} * k] =
        std::exp(std::lgamma(kCoins + 1) - std::lgamma(k + 1) -
                 std::lgamma(kCoins - k + 1));
  EXPECT_TRUE(
      IsExact(Draw({"domino { aztec: 20 }", 4000},
                   [](const v1::Sample& sample) {
                     Outcome count = 0;
                     for (int cell = 0; cell < sample.values_size(); ++cell)
                       count += sample.values(cell) == cell + 40 ? 1 : 0;
                     return count;
                   }),
              law));
}

// A strip of 2 by 4 has five tilings, which are told by where their upright
// dominoes lie. The wrong twin fills each empty square on a fair coin, with no
// weights.
TEST(WrongTiling, ThatFlipsFairCoinsIsCaught) {
  static constexpr std::array<double, 5> kTilings = {1, 1, 2, 3, 5};
  const Law law = {{0b1111, 1}, {0b1100, 1}, {0b1001, 1}, {0b0011, 1}, {0, 1}};
  entropy::BitStream bits = TestBits();
  for (const bool right : {true, false}) {
    std::vector<Outcome> outcomes(6000);
    for (Outcome& outcome : outcomes) {
      for (int left = 4; left > 0; --left) {
        if (left == 1 ||
            bits.Bernoulli(right ? kTilings[left - 1] / kTilings[left] : 0.5)) {
          outcome |= 1 << (left - 1);
        } else {
          --left;
        }
      }
    }
    EXPECT_TRUE(right ? Agrees(FitsLaw(outcomes, law))
                      : Disagrees(FitsLaw(outcomes, law)));
  }
}

}  // namespace
}  // namespace readonce::testing
