// Lanes that share the tries at one stitched sample, against a closed form.
#include <deque>

#include "absl/strings/str_cat.h"
#include "daemon/models/points/stitch/stitch.h"
#include "daemon/workers/merge.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/known_laws.h"
#include "tests/support/point_processes.h"

namespace readonce::testing {
namespace {

class SharedTries : public ::testing::Test {
 protected:
  static constexpr double kBeta = 12;
  static constexpr double kLength = 9.3;
  static constexpr uint32_t kLanes = 3;
  static constexpr size_t kSamples = 20'000;

  SharedTries() {
    for (int n = 0; n <= 10; ++n) law_[n] = HardRodWeight(n, kBeta, 1, kLength);
    for (uint32_t lane = 0; lane < kLanes; ++lane)
      lanes_.emplace_back(
          pieces_, bits_.emplace_back(TestBits(absl::StrCat("lane ", lane))));
  }

  // Returns the count of the lane's next sample.
  Outcome DrawWhole(uint32_t lane) {
    const uint32_t count = lanes_[lane].Draw();
    for (uint32_t i = 0; i < count; ++i) lanes_[lane].PlaceOf(i);
    return count;
  }
  // Here a lane's time is the bits that it has read.
  uint64_t TimeOf(uint32_t lane) const { return bits_[lane].bits_used(); }

  const models::Pieces pieces_{
      PairProcess(kBeta, models::Hardcore(1), BoxShape({kLength}))};
  Law law_;
  std::deque<entropy::BitStream> bits_;
  std::deque<models::Stitcher> lanes_;
};

TEST_F(SharedTries, HaveTheLawOfHardRodsInTheOrderOfTheirNumbers) {
  v1::Layout layout;
  layout.add_shape(1);
  const Packing packing(layout, /*is_narrow=*/true);
  workers::OrderedMerge merge(kLanes, kSamples, packing, /*by_tries=*/true);
  std::vector<Outcome> counts;
  while (!merge.ending()) {
    const uint32_t lane = std::ranges::min(
        {0U, 1U, 2U}, {}, [&](uint32_t one) { return TimeOf(one); });
    v1::Sample sample;
    sample.add_values(static_cast<int32_t>(DrawWhole(lane)));
    v1::Packed packed;
    ASSERT_TRUE(packing.Add(sample, packed));
    merge.NoteTries(lane, lanes_[lane].tries());
    merge.Push(lane, packed);
    const v1::Packed taken = merge.Take(1000, 1000);
    counts.insert(counts.end(), taken.data().begin(), taken.data().end());
  }
  EXPECT_GT(lanes_[0].tries(), 1.5 * kSamples / kLanes);
  EXPECT_TRUE(IsExact(counts, law_));
}

TEST_F(SharedTries, TakingTheTryThatIsAcceptedFirstIsCaught) {
  std::vector<Outcome> counts(kSamples);
  for (Outcome& first : counts) {
    uint64_t least = UINT64_MAX;
    for (uint32_t lane = 0; lane < kLanes; ++lane) {
      const uint64_t start = TimeOf(lane);
      const Outcome count = DrawWhole(lane);
      if (TimeOf(lane) - start >= least) continue;
      least = TimeOf(lane) - start;
      first = count;
    }
  }
  EXPECT_TRUE(Disagrees(FitsLaw(counts, law_)));
}

}  // namespace
}  // namespace readonce::testing
