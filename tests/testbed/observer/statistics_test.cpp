#include <gtest/gtest.h>

#include "base/random.h"
#include "testbed/observer/batch_means.h"
#include "testbed/observer/histogram.h"

namespace cellbed {
namespace {

TEST(BatchMeans, CoversTheTruthNineteenTimesInTwentyThoughHitsComeInBursts) {
  Random random(1, Stream::arrivals);
  int covered = 0;
  for (int run = 0; run < 400; ++run) {
    BatchMeans means;
    bool is_hit = false;
    for (int trial = 0; trial < 20'000; ++trial) {
      is_hit = random.chance(is_hit ? 0.91 : 0.01);  // A tenth of the time.
      means.add(is_hit);
    }
    const Interval interval = means.interval();
    covered += interval.low <= 0.1 && 0.1 <= interval.high ? 1 : 0;
  }
  EXPECT_GE(covered, 368);
  EXPECT_LE(covered, 392);
}

TEST(BatchMeans, NoHitsIsNotCertainty) {
  BatchMeans means;
  for (int trial = 0; trial < 1000; ++trial) means.add(false);
  EXPECT_EQ(means.interval().low, 0);
  EXPECT_NEAR(means.interval().high, 1 - std::pow(0.025, 0.001), 1e-9);
}

TEST(Histogram, QuantilesAreWithinOnePercent) {
  Histogram histogram;
  EXPECT_EQ(histogram.quantile(0.5), Duration{});
  for (int i = 1; i <= 100'000; ++i) histogram.add(Duration{i});
  EXPECT_EQ(histogram.quantile(0.001), Duration{100});
  EXPECT_NEAR(to_seconds(histogram.quantile(0.5)), 0.05, 0.0005);
  EXPECT_NEAR(to_seconds(histogram.quantile(0.99)), 0.099, 0.001);
}

}  // namespace
}  // namespace cellbed
