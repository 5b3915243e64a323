#include <cellbed/erlang.h>
#include <cellbed/infinite_networks.h>

#include "tests/support/digits.h"

namespace cellbed::test {
namespace {

using testing::DoubleNear;
using testing::FieldsAre;

auto is_bound(double blocking, double y) {
  return FieldsAre(to_five_digits(blocking), DoubleNear(y, 1e-3));
}
auto blocks(double inner, double outer) {
  return FieldsAre(to_five_digits(inner), to_five_digits(outer));
}

TEST(Strip, MatchesIndependentlyComputedValues) {
  const InfiniteNetwork light{Lattice::strip, 2, 10};
  const InfiniteNetwork heavy{Lattice::strip, 5, 10};
  EXPECT_THAT(erlang_bound(light), to_five_digits(0.00530755));
  EXPECT_THAT(reward_bound(light, 2).blocking, to_five_digits(0.00530755));
  EXPECT_THAT(reward_bound(light, 3), is_bound(0.00817615, 0.164497));
  EXPECT_THAT(reward_bound(light, 4), is_bound(0.00859008, 0.0967997));
  EXPECT_THAT(reward_bound(heavy, 3), is_bound(0.240359, 0.237837));
  EXPECT_THAT(reward_bound(heavy, 4), is_bound(0.245146, 0.14099));
  EXPECT_NEAR(reward_bound({Lattice::strip, 1, 10}, 3).y, 0.090892, 1e-3);
  EXPECT_THAT(exact_packing(light).outer, to_five_digits(0.00920207));
  EXPECT_THAT(exact_packing(heavy).outer, to_five_digits(0.254106));
  EXPECT_THAT(best_fixed_split(heavy).blocking.outer, to_five_digits(0.284868));
  EXPECT_THAT(exact_packing({Lattice::strip, 11.9926, 10}).outer,
              to_five_digits(erlang_b(11.9926, 5)));
}

TEST(Strip, WithVaryingReuseMatchesThemToo) {
  const InfiniteNetwork strip{Lattice::strip, 5, 10, 0.3};
  EXPECT_THAT(erlang_bound(strip), to_five_digits(0.122917));
  EXPECT_THAT(reward_bound(strip, 2).blocking, to_five_digits(0.144608));
  EXPECT_THAT(reward_bound(strip, 3), is_bound(0.169376, 0.278858));
  EXPECT_THAT(exact_packing(strip), blocks(0.132773, 0.221625));
  EXPECT_THAT(best_fixed_split(strip), FieldsAre(FieldsAre(2, 4), blocks(0.310345, 0.260271)));
  EXPECT_THAT(best_split_with_borrowing(strip),
              FieldsAre(FieldsAre(2, 4), blocks(0.126306, 0.283213)));
  EXPECT_THAT(best_split_into_layers(strip), FieldsAre(FieldsAre(3, 7), blocks(0.134328, 0.29426)));
}

TEST(Strip, ApproachesItsAsymptotes) {
  EXPECT_THAT(asymptotes({Lattice::strip, 5, 10, 0.3}), FieldsAre(0, 0, 0));
  EXPECT_THAT(asymptotes({Lattice::strip, 8, 10, 0.3}),
              FieldsAre(to_five_digits(0.225), to_five_digits(0.264706), to_five_digits(0.248426)));
  EXPECT_THAT(asymptotes({Lattice::strip, 40, 10, 0.3}),
              FieldsAre(to_five_digits(0.75), to_five_digits(0.852941), to_five_digits(0.825679)));
  EXPECT_THAT(exact_packing({Lattice::strip, 40, 50, 0.3}).overall(0.3), to_five_digits(0.306142));
  EXPECT_THAT(exact_packing({Lattice::strip, 80, 20, 0.3}).overall(0.3), to_five_digits(0.833148));
  EXPECT_NEAR(erlang_fixed_point({Lattice::strip, 8000, 10'000, 0.3}).overall(0.3), 0.248426, 1e-3);
  EXPECT_THAT(exact_packing({Lattice::strip, 0, 10, 0.3}), FieldsAre(0, 0));
}

TEST(HexagonalGrid, MatchesIndependentlyComputedValues) {
  const InfiniteNetwork uniform{Lattice::hexagonal, 5, 15};
  const InfiniteNetwork varying{Lattice::hexagonal, 5, 15, 0.3};
  EXPECT_THAT(erlang_bound(uniform), to_five_digits(0.180316));
  EXPECT_THAT(reward_bound(uniform, 4), is_bound(0.201211, 0.170821));
  EXPECT_THAT(erlang_bound(varying), to_five_digits(0.0685834));
  EXPECT_THAT(reward_bound(varying, 3).blocking, to_five_digits(0.0857292));
  EXPECT_THAT(reward_bound(varying, 4), is_bound(0.102221, 0.204991));
  EXPECT_THAT(best_fixed_split(varying), FieldsAre(FieldsAre(3, 4), blocks(0.134328, 0.260271)));
  EXPECT_THROW(exact_packing(uniform), std::invalid_argument);
}

TEST(HexagonalGrid, SevenCellsGiveATighterBoundThanFour) {
  const InfiniteNetwork grid{Lattice::hexagonal, 0.7, 3};
  EXPECT_GT(reward_bound(grid, 7).blocking, 1.02 * reward_bound(grid, 4).blocking);
  EXPECT_LT(reward_bound(grid, 7).blocking, best_fixed_split(grid).blocking.outer);
  EXPECT_THROW(reward_bound({Lattice::hexagonal, 5, 70}, 7), OutOfReach);
}

}  // namespace
}  // namespace cellbed::test
