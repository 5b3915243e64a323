#include <cellbed/bounds.h>
#include <cellbed/erlang.h>
#include <cellbed/maximum_packing.h>

#include "testbed/analyze/lower_bound.h"
#include "tests/support/digits.h"
#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using testing::ElementsAre;

/// One of the paper's systems, with `r` Erlangs for each channel.
LossNetwork system_of(int cells, std::size_t channels, double r) {
  LossNetwork network =
      loss_network_of(load_shipped("mpa-" + std::to_string(cells) + "-cells").scenario).value();
  const double factor = r * static_cast<double>(channels) / total_of(network.erlangs);
  for (double& load : network.erlangs) load *= factor;
  network.carriers = channels;
  return network;
}

TEST(MaximumPacking, HasThePapersCapacities) {
  EXPECT_THAT(capacity(system_of(3, 10, 1)), to_five_digits(1.5));
  EXPECT_THAT(capacity(system_of(7, 10, 1)), to_five_digits(1.6));
  EXPECT_THAT(capacity(system_of(16, 10, 1)), to_five_digits(32.0 / 7));
  // Seven of its 49 cells all conflict, and it has a seven-cell pattern.
  EXPECT_THAT(capacity(loss_network_of(load_shipped("packing").scenario).value()),
              to_five_digits(7));
}

TEST(MaximumPacking, InTheLimitSolvesTheDualProblem) {
  EXPECT_EQ(packing_in_the_limit(system_of(3, 10, 1)).blocking.overall, 0);
  const PackingLimit three = packing_in_the_limit(system_of(3, 10, 3));
  EXPECT_THAT(three.y, to_five_digits(0.962424));
  EXPECT_THAT(
      three.blocking.by_cell,
      ElementsAre(to_five_digits(0.381966), to_five_digits(0.618034), to_five_digits(0.381966)));
  EXPECT_THAT(packing_in_the_limit(system_of(7, 10, 2)).blocking.by_cell.back(),
              to_five_digits(0.276172));
  const PackingLimit sixteen = packing_in_the_limit(system_of(16, 10, 10));
  EXPECT_THAT(sixteen.y, to_five_digits(3.33619));
  EXPECT_THAT(sixteen.b.front(), to_five_digits(0.103166));
  EXPECT_THAT(performance_limit(system_of(3, 10, 2)), to_five_digits(1.66667));
  EXPECT_THAT(performance_limit(system_of(7, 10, 2)), to_five_digits(1.75));
  EXPECT_THAT(performance_limit(system_of(16, 10, 5)), to_five_digits(4.71875));
  EXPECT_THAT(performance_limit(system_of(16, 10, 7)), to_five_digits(5.16667));
}

TEST(MaximumPacking, IsExactOnSmallSystemsAndNearlySoAsOneLink) {
  EXPECT_THAT(exact_packing(system_of(3, 50, 1)).by_cell,
              ElementsAre(to_five_digits(0.00145422), to_five_digits(0.00287449),
                          to_five_digits(0.00145422)));
  EXPECT_THAT(single_link_approximation(system_of(3, 20, 1)).by_cell[1], to_five_digits(0.0178064));
  EXPECT_THAT(single_link_approximation(system_of(3, 50, 3)).by_cell[0], to_five_digits(0.387651));
  EXPECT_THAT(exact_packing(system_of(7, 10, 1.6)).by_cell[6], to_five_digits(0.294002));
  EXPECT_THAT(single_link_approximation(system_of(7, 10, 1.6)).by_cell[6],
              to_five_digits(0.270387));
  EXPECT_THAT(5 * (1 - single_link_approximation(system_of(16, 20, 5)).overall),
              to_five_digits(4.37618));
  EXPECT_THAT(8 * (1 - single_link_approximation(system_of(16, 100, 8)).overall),
              to_five_digits(4.9062));
}

TEST(MaximumPacking, IsNotOptimalBelowCapacity) {
  EXPECT_THAT(optimal_blocking(system_of(3, 10, 1.4)), to_five_digits(0.187363));
  EXPECT_THAT(exact_packing(system_of(3, 10, 1.4)).overall, to_five_digits(0.189098));
  EXPECT_THAT(optimal_blocking(system_of(7, 4, 1.5)), to_five_digits(0.263335));
}

TEST(MaximumPacking, OnThreeCellsIsTwoLinks) {
  const LossNetwork network = system_of(3, 20, 1.5);
  const MultipleLinks model = multiple_link_approximation(network);
  EXPECT_THAT(model.links, ElementsAre(ElementsAre(0, 1, 1), ElementsAre(1, 1, 0)));
  const double exact = exact_packing(network).overall;
  EXPECT_NEAR(model.blocking.overall, exact, 0.03 * exact);
}

TEST(MaximumPacking, IsOvertakenByTheBestFixedAssignmentInOverload) {
  EXPECT_THAT(asymptotically_optimal_assignment(system_of(3, 30, 1)).carriers,
              ElementsAre(15, 15, 15));
  EXPECT_THAT(asymptotically_optimal_assignment(system_of(3, 30, 2)).carriers,
              ElementsAre(20, 10, 20));
  const double r = fixed_assignment_crossover(system_of(3, 20, 1)).erlangs_per_channel.value();
  const auto lead = [](double at) {
    return asymptotically_optimal_assignment(system_of(3, 20, at)).blocking.overall -
           exact_packing(system_of(3, 20, at)).overall;
  };
  EXPECT_GT(lead(r - 0.01), 0);
  EXPECT_LT(lead(r + 0.01), 0);
}

TEST(MaximumPacking, HoldsAtTenThousandChannelsFromLightLoadToDeepOverload) {
  for (const double r : {0.1, 2.0, 1000.0}) {
    const LossNetwork network = system_of(3, 10'000, r);
    EXPECT_NEAR(single_link_approximation(network).overall,
                packing_in_the_limit(network).blocking.overall, 1e-3)
        << r;
  }
  EXPECT_THAT(exact_packing({{1e6, 1e6}, {{0, 1}}, 500}).overall,
              to_five_digits(erlang_b(2e6, 500)));
  EXPECT_EQ(exact_packing({{0, 0}, {{0, 1}}, 500}).overall, 0);
}

}  // namespace
}  // namespace cellbed::test
