// Dense models under an intensity, whose leaves come from pools that are
// heavier than the region.
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "daemon/models/points/stitch/pieces.h"
#include "tests/exactness/gnz.h"
#include "tests/support/known_laws.h"
#include "tests/support/point_processes.h"

namespace readonce::testing {
namespace {

// The cells line up with no piece, and a leaf holds several.
constexpr int kCells = 23;
constexpr double kWidth = 4.3;
constexpr double kHeight = 2.9;
constexpr double kBeta = 5;

double FactorOf(int column, int row) {
  return std::exp(-0.04 * column - 0.015 * row) * (column % 3 == 0 ? 0.75 : 1);
}

std::vector<double> Factors() {
  std::vector<double> factors;
  for (int row = kCells - 1; row >= 0; --row) {
    for (int column = 0; column < kCells; ++column)
      factors.push_back(FactorOf(column, row));
  }
  return factors;
}

size_t PoolsThatAreWeighedDown(double gamma, double core, bool periodic) {
  models::Region::Shape shape = BoxShape({kWidth, kHeight}, periodic);
  shape.raster = std::make_shared<models::Raster>(
      models::Raster{shape.box, kCells, kCells, Factors()});
  const models::Pieces pieces(
      PairProcess(kBeta, models::StraussHard(gamma, 1, core), shape));
  std::set<int> pools;
  for (const models::Piece& piece : pieces.all()) {
    if (piece.kind == models::Piece::kPlainLeaf && piece.thinning)
      pools.insert(piece.pool);
  }
  return pools.size();
}

TEST(StitchedTrend, SatisfiesGnzInABoxAndOnATorus) {
  for (const auto& [gamma, core, periodic] :
       {std::tuple(0.2, 0.0, false), {0.2, 0.0, true}, {0.5, 0.8, false}}) {
    Process process{
        absl::StrCat("strauss_hard { method: 'stitch' radius: 1 beta: ", kBeta,
                     " gamma: ", gamma, " hard_radius: ", core,
                     " periodic: ", periodic, " window: [", kWidth, ",",
                     kHeight, "] intensity { cells { rows: ", kCells,
                     " columns: ", kCells, " values: [",
                     absl::StrJoin(Factors(), ","), "] } } }"),
        {kWidth, kHeight},
        1,
        nullptr,
        periodic};
    const auto pairs = Pairwise(kBeta, [gamma = gamma, core = core](double d) {
      return d < core ? 0 : (d < 1 ? gamma : 1);
    });
    process.intensity = [&](const Place& at, std::span<const Place> offsets) {
      return FactorOf(static_cast<int>(at[0] / kWidth * kCells),
                      static_cast<int>(at[1] / kHeight * kCells)) *
             pairs(at, offsets);
    };
    EXPECT_GT(PoolsThatAreWeighedDown(gamma, core, periodic), 1);
    EXPECT_TRUE(Agrees(SatisfiesGnz(process, 20'000))) << gamma << periodic;
  }
}

// A point that is dropped has already kept others away.
TEST(StitchedTrend, DroppingPointsFromALeafInsteadOfRejectingItIsCaught) {
  entropy::BitStream bits = TestBits();
  std::vector<Outcome> thinned;
  std::vector<Outcome> whole;
  for (const Outcome count :
       Draw({"strauss { beta: 5 gamma: 0.2 radius: 2 method: 'stitch' }",
             20'000},
            PointCount)) {
    Outcome kept = 0;
    for (Outcome i = 0; i < count; ++i) kept += bits.Bernoulli(0.8) ? 1 : 0;
    thinned.push_back(kept);
    if (kept == count) whole.push_back(kept);
  }
  EXPECT_TRUE(Agrees(FitsLaw(whole, CountWhenAllInteract(4, 0.2))));
  EXPECT_TRUE(Disagrees(FitsLaw(thinned, CountWhenAllInteract(4, 0.2))));
}

}  // namespace
}  // namespace readonce::testing
