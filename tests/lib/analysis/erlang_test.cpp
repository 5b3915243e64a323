#include <cellbed/erlang.h>
#include <cellbed/two_zones.h>

#include "tests/support/digits.h"

namespace cellbed::test {
namespace {

TEST(ErlangB, HoldsAtTenThousandChannelsFromNoLoadToDeepOverload) {
  EXPECT_DOUBLE_EQ(erlang_b(2, 2), 0.4);
  EXPECT_EQ(erlang_b(0, 10'000), 0);
  // With load equal to channels, 1 / B is √(πn / 2) + 2 / 3, and a little.
  EXPECT_NEAR(1 / erlang_b(10'000, 10'000), std::sqrt(std::numbers::pi * 5000) + 2.0 / 3, 2e-3);
  EXPECT_NEAR(erlang_b(1e8, 10'000), 1 - 1e-4, 1e-9);
}

TEST(ErlangB, HasInversesInBothArguments) {
  EXPECT_THAT(erlangs_for(50, 0.02), to_five_digits(40.2551));
  EXPECT_THAT(erlang_b(erlangs_for(10'000, 1e-9), 10'000), to_five_digits(1e-9));
  EXPECT_EQ(channels_for(40.25, 0.02), 50);
  EXPECT_EQ(channels_for(40.26, 0.02), 51);
  EXPECT_EQ(channels_for(0, 0.02), 0);
  EXPECT_EQ(erlangs_for(0, 0.02), 0);
  EXPECT_THROW(channels_for(1, 0), std::invalid_argument);
}

TEST(ErlangB, ContinuesSmoothlyBetweenWholeChannels) {
  for (const double load : {0.5, 56.0, 499.0, 501.0}) {
    EXPECT_THAT(continuous_erlang_b(load, 46 - 1e-9), to_five_digits(erlang_b(load, 46)));
    EXPECT_THAT(continuous_erlang_b(load, 46), to_five_digits(erlang_b(load, 46)));
  }
  const DcaEstimates estimates = dca_estimates(8, 70, 2);
  EXPECT_EQ(estimates.aggressive, erlang_b(56, 70));
  EXPECT_THAT(estimates.timid,
              testing::AllOf(testing::Lt(erlang_b(56, 46)), testing::Gt(erlang_b(56, 46) - 0.002)));
}

TEST(TwoZoneCell, HoldsAtTenThousandChannelsFromNoLoadToDeepOverload) {
  for (const double load : {0.0, 10'000.0, 1e7}) {
    const TwoZoneCell cell{{3, 9997}, load, 0.001};
    EXPECT_THAT(cell.blocking(0).outer, to_five_digits(erlang_b(0.999 * load, 9997)));
    EXPECT_THAT(cell.blocking(0).inner, to_five_digits(erlang_b(0.001 * load, 3)));
    EXPECT_THAT(cell.blocking(9997).overall(0.001),
                testing::AllOf(testing::Ge(erlang_b(load, 10'000) * (1 - 1e-9)),
                               testing::Le(erlang_b(load, 9997))));
  }
  EXPECT_THROW((TwoZoneCell{{5000, 5000}, 1, 0.5}.blocking(0)), OutOfReach);
}

TEST(TwoZoneCell, HasItsGreatestLoadAndBestSplit) {
  EXPECT_THAT(greatest_load({14, 48}, 0.22, 0.02), to_five_digits(48.6442));
  EXPECT_THAT(greatest_load({14, 48}, 0.22, 0.04, Overflow::unlimited), to_five_digits(51.5318));
  EXPECT_THAT(greatest_load({7, 49}, 0.05, 0.02), to_five_digits(41.3923));
  EXPECT_THAT(greatest_load({7, 47}, 0.13, 0.04), to_five_digits(45.573));
  const BestSplit split = best_split({350, 1, 7}, 0.22, 0.04);
  EXPECT_THAT(split.channels, testing::FieldsAre(14, 48));
  EXPECT_THAT(split.erlangs, to_five_digits(52.3367));
}

TEST(ZoneRadius, FollowsFromTheFirstTierOfInterferers) {
  EXPECT_THAT(zone_radius(1, 18), to_five_digits(0.374625));
  EXPECT_THAT(zone_radius(3, 18), to_five_digits(0.648479));
  EXPECT_THAT(zone_radius(7, 18), to_five_digits(0.990741));
  EXPECT_THROW(zone_radius(2, 18), std::invalid_argument);
}

}  // namespace
}  // namespace cellbed::test
