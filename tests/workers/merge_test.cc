// Tests how the samples of several lanes are merged into one stream.
#include "daemon/workers/merge.h"

#include <gtest/gtest.h>

#include "daemon/workers/batcher.h"

namespace readonce::testing {
namespace {

using workers::OrderedMerge;

Packing OneValue() {
  v1::Layout layout;
  layout.add_shape(1);
  return {layout, /*is_narrow=*/true};
}

void Push(OrderedMerge& merge, uint32_t lane, const std::vector<int>& tags) {
  v1::Packed packed;
  for (const int tag : tags) {
    v1::Sample sample;
    sample.add_values(tag);
    ASSERT_TRUE(OneValue().Add(sample, packed));
  }
  merge.Push(lane, packed);
}

std::vector<int> TakeTags(OrderedMerge& merge) {
  const v1::Packed packed = merge.Take(1000, 1000);
  return {packed.data().begin(), packed.data().end()};
}

TEST(Merge, WaitsForTheSlowLane) {
  OrderedMerge merge(2, 5, OneValue());
  EXPECT_EQ(merge.ShareOf(0), 3);
  EXPECT_EQ(merge.ShareOf(1), 2);
  Push(merge, 1, {10, 11});
  EXPECT_TRUE(TakeTags(merge).empty());
  Push(merge, 0, {0});
  EXPECT_EQ(TakeTags(merge), std::vector({0, 10}));
  Push(merge, 0, {1});
  Push(merge, 0, {2});
  EXPECT_FALSE(merge.ending());
  EXPECT_EQ(TakeTags(merge), std::vector({1, 11, 2}));
  EXPECT_EQ(merge.ending(), absl::OkStatus());
}

TEST(Merge, AFailedLaneIsNotMadeUpForByAnother) {
  OrderedMerge merge(2, 6, OneValue());
  Push(merge, 1, {10});
  merge.Fail(1, absl::DataLossError("broken"));
  EXPECT_FALSE(merge.ending());
  Push(merge, 0, {0, 1, 2});
  EXPECT_EQ(TakeTags(merge), std::vector({0, 10, 1}));
  EXPECT_EQ(merge.ending(), absl::DataLossError("broken"));
}

TEST(Merge, ByTriesASampleWaitsUntilEveryEarlierTryIsRejected) {
  OrderedMerge merge(2, 3, OneValue(), /*by_tries=*/true);
  const auto accept = [&](uint32_t lane, uint64_t number, int tag) {
    merge.NoteTries(lane, number);
    Push(merge, lane, {tag});
  };
  accept(1, 3, 13);
  accept(1, 4, 14);
  accept(1, 9, 19);
  merge.NoteTries(0, 3);
  EXPECT_TRUE(TakeTags(merge).empty());
  accept(0, 4, 4);
  EXPECT_EQ(TakeTags(merge), std::vector({13, 4}));
  // A failure in a later try than the last sample's does not matter.
  merge.NoteTries(0, 10);
  merge.Fail(0, absl::DataLossError("broken"));
  EXPECT_EQ(TakeTags(merge), std::vector({14}));
  EXPECT_EQ(merge.ending(), absl::OkStatus());
}

TEST(Merge, ByTriesAFailureInAnEarlierTryEndsTheStream) {
  OrderedMerge merge(2, 1, OneValue(), /*by_tries=*/true);
  merge.NoteTries(0, 5);
  Push(merge, 0, {5});
  merge.NoteTries(1, 4);
  merge.Fail(1, absl::DataLossError("broken"));
  EXPECT_TRUE(TakeTags(merge).empty());
  EXPECT_EQ(merge.ending(), absl::DataLossError("broken"));
}

TEST(Packing, RefusesAValueThatItsByteWouldLose) {
  v1::Sample sample;
  sample.add_values(128);
  v1::Packed packed;
  EXPECT_FALSE(OneValue().Add(sample, packed));
}

TEST(Merge, SplitsALargeSampleIntoPartsThatStockClientsAccept) {
  v1::Sample large;
  for (int i = 0; i < 400'000; ++i) {
    large.add_x(i);
    large.add_y(-i);
    large.add_mark(i & 1);
  }
  v1::Layout layout;
  layout.set_dimensions(2);
  layout.set_marked(true);
  const Packing packing(layout, /*is_narrow=*/false);
  v1::Packed packed;
  ASSERT_TRUE(packing.Add(large, packed));
  workers::Batcher batcher(packing);
  batcher.Hold(packed);
  v1::Sample joined;
  while (batcher.held().count() > 0) {
    v1::Batch batch;
    batcher.Take(batch);
    ASSERT_EQ(batch.samples_size(), 1);
    EXPECT_LT(batch.ByteSizeLong(), 2 << 20);
    EXPECT_EQ(batch.samples(0).continues(), batcher.held().count() > 0);
    joined.MergeFrom(batch.samples(0));
  }
  joined.clear_continues();
  EXPECT_TRUE(joined.SerializeAsString() == large.SerializeAsString());
}

}  // namespace
}  // namespace readonce::testing
