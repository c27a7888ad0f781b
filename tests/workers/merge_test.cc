// Tests how the samples of several lanes are merged into one stream.
#include "daemon/workers/merge.h"

#include <gtest/gtest.h>

namespace readonce::testing {
namespace {

using workers::OrderedMerge;

v1::Sample Tagged(int tag) {
  v1::Sample sample;
  sample.add_values(tag);
  return sample;
}

std::vector<int> TakeTags(OrderedMerge& merge) {
  v1::Batch batch;
  merge.Take(batch);
  std::vector<int> tags;
  for (const v1::Sample& sample : batch.samples())
    tags.push_back(sample.values(0));
  return tags;
}

TEST(Merge, WaitsForTheSlowLane) {
  OrderedMerge merge(2, 5);
  EXPECT_EQ(merge.ShareOf(0), 3);
  EXPECT_EQ(merge.ShareOf(1), 2);
  merge.Push(1, Tagged(10));
  merge.Push(1, Tagged(11));
  EXPECT_TRUE(TakeTags(merge).empty());
  merge.Push(0, Tagged(0));
  EXPECT_EQ(TakeTags(merge), std::vector({0, 10}));
  merge.Push(0, Tagged(1));
  merge.Push(0, Tagged(2));
  EXPECT_FALSE(merge.ending());
  EXPECT_EQ(TakeTags(merge), std::vector({1, 11, 2}));
  EXPECT_EQ(merge.ending(), absl::OkStatus());
}

TEST(Merge, AFailedLaneIsNotMadeUpForByAnother) {
  OrderedMerge merge(2, 6);
  merge.Push(1, Tagged(10));
  merge.Fail(1, absl::DataLossError("broken"));
  EXPECT_FALSE(merge.ending());
  for (const int tag : {0, 1, 2}) merge.Push(0, Tagged(tag));
  EXPECT_EQ(TakeTags(merge), std::vector({0, 10, 1}));
  EXPECT_EQ(merge.ending(), absl::DataLossError("broken"));
}

TEST(Merge, SplitsALargeSampleIntoPartsThatStockClientsAccept) {
  v1::Sample large;
  for (int i = 0; i < 400'000; ++i) {
    large.add_x(i);
    large.add_y(-i);
    large.add_mark(i & 1);
  }
  OrderedMerge merge(1, 1);
  merge.Push(0, large);
  v1::Sample joined;
  while (!merge.ending()) {
    v1::Batch batch;
    merge.Take(batch);
    ASSERT_EQ(batch.samples_size(), 1);
    EXPECT_LT(batch.ByteSizeLong(), 2 << 20);
    EXPECT_EQ(batch.samples(0).continues(), !merge.ending());
    joined.MergeFrom(batch.samples(0));
  }
  joined.clear_continues();
  EXPECT_TRUE(joined.SerializeAsString() == large.SerializeAsString());
}

}  // namespace
}  // namespace readonce::testing
