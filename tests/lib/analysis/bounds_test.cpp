#include <cellbed/bounds.h>
#include <cellbed/erlang.h>
#include <cellbed/maximum_packing.h>

#include "analysis/admission.h"
#include "analysis/carried_region.h"
#include "tests/support/digits.h"
#include "tests/support/random_networks.h"

namespace cellbed::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

LossNetwork row_of_three(Loads loads, std::size_t carriers = 10) {
  return {std::move(loads), {{0, 1}, {1, 2}}, carriers};
}
LossNetwork diamond(Loads loads) {
  return {std::move(loads), {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}}, 15};
}

TEST(Bounds, MatchBorstsExamples) {
  struct Example {
    LossNetwork network;
    double on_cliques, with_cells, reward, optimum, packing;
  };
  for (const auto& [network, on_cliques, with_cells, reward, optimum, packing] :
       std::vector<Example>{
           {row_of_three({5, 5, 5}), 0.143055, 0.149183, 0.20031, 0.215257, 0.21813},
           {row_of_three({4, 5, 6}), 0.190359, 0.191774, 0.215122, 0.22538, 0.227573},
           {diamond({5, 5, 5, 5}), 0.135237, 0.135277, 0.170795, 0.185794, 0.187201},
           {diamond({5, 3, 5, 7}), 0.135237, 0.135277, 0.148723, 0.159573, 0.160677}}) {
    EXPECT_THAT(erlang_bound(clique_pools(network, false)), to_five_digits(on_cliques));
    EXPECT_THAT(erlang_bound(clique_pools(network)), to_five_digits(with_cells));
    EXPECT_THAT(reward_bound(clique_pools(network)).blocking, to_five_digits(reward));
    EXPECT_THAT(optimal_blocking(network), to_five_digits(optimum));
    EXPECT_THAT(reward_bound(network, clique_pairs(network)).blocking, to_five_digits(optimum));
    EXPECT_THAT(exact_packing(network).overall, to_five_digits(packing));
  }
}

TEST(Bounds, FindTheRewardsThatMinimise) {
  const LossNetwork uneven = row_of_three({4, 5, 6});
  EXPECT_THAT(reward_bound(clique_pools(uneven, false)).rewards[0],
              ElementsAre(1, DoubleNear(0.294603, 1e-3)));
  EXPECT_NEAR(reward_bound(uneven, {{0, 1}, {1, 2}}).rewards[0][1], 0.294603, 1e-3);
  EXPECT_NEAR(reward_bound(clique_pools(row_of_three({5, 8, 7}, 15), false)).rewards[0][1],
              0.320371, 1e-3);
}

TEST(TrunkReservation, ReachesTheCornersOfTheAchievableRegion) {
  const auto blocking = [](double second_reward) {
    return least_loss_on_a_link(Loads{1, 1}, Loads{1, second_reward}, 2).blocking;
  };
  EXPECT_THAT(blocking(0.9), ElementsAre(to_five_digits(0.4), to_five_digits(0.4)));
  EXPECT_THAT(blocking(0.3), ElementsAre(to_five_digits(0.25), to_five_digits(0.75)));
  EXPECT_THAT(blocking(0.1), ElementsAre(to_five_digits(0.2), to_five_digits(1)));
}

TEST(TrunkReservation, AgreesWithValueIteration) {
  Random random(1, Stream::network);
  for (int i = 0; i < 30; ++i) {
    const std::size_t channels = 1 + random.below(25);
    const Loads erlangs{20 * random.uniform(), 10 * random.uniform(), random.chance(0.3) ? 0 : 3.0};
    const Loads rewards{random.uniform(), random.uniform(), random.uniform()};
    AdmissionProblem problem({{0}, {}, channels},
                             {{0, erlangs[0]}, {0, erlangs[1]}, {0, erlangs[2]}}, 1e9);
    const double cost = least_loss_on_a_link(erlangs, rewards, channels).cost;
    EXPECT_NEAR(problem.least_cost(rewards, 1e-8), cost, 1e-6 * cost + 1e-10) << i;
  }
}

TEST(Bounds, HoldAtTenThousandChannelsFromNoLoadToDeepOverload) {
  for (const double load : {0.0, 4700.0, 5000.0, 1e7}) {
    const PooledTraffic pair = clique_pools({{load, load}, {{0, 1}}, 10'000});
    EXPECT_THAT(erlang_bound(pair), to_five_digits(erlang_b(2 * load, 10'000)));
    EXPECT_THAT(reward_bound(pair).blocking, to_five_digits(erlang_b(2 * load, 10'000)));
  }
}

TEST(Bounds, AreInOrderOnRandomNetworks) {
  Random random(1, Stream::network);
  for (int i = 0; i < 40; ++i) {
    LossNetwork network{{}, {}, 1 + random.below(3), 1 + random.below(2)};
    const Network graph = random_hypergraph(3 + random.below(3), random);
    const double scale = std::pow(10, 2 * random.uniform() - 1);
    while (network.erlangs.size() < graph.size())
      network.erlangs.push_back(random.chance(0.1) ? 0 : scale * random.uniform());
    for (const ConflictSet& set : graph.conflicts) {
      network.conflicts.emplace_back();
      for (const CellId cell : set) network.conflicts.back().push_back(index_of(cell));
    }
    const double optimum = optimal_blocking(network) * (1 + 1e-6) + 1e-12;
    const double reward = reward_bound(clique_pools(network), 0.01).blocking;
    EXPECT_LE(erlang_bound(clique_pools(network)), reward) << i;
    EXPECT_LE(reward, optimum) << i;
    EXPECT_LE(reward_bound(network, clique_pairs(network)).blocking, optimum) << i;
    EXPECT_LE(optimal_blocking(network), exact_packing(network).overall * (1 + 1e-9)) << i;
  }
}

TEST(Bounds, RefuseWhatIsMalformedOrOutOfReach) {
  EXPECT_THROW(optimal_blocking({{1, 1}, {{0, 2}}, 3}), std::invalid_argument);
  EXPECT_THROW(clique_pools({{-1}, {}, 3}), std::invalid_argument);
  EXPECT_THROW(optimal_blocking(row_of_three({5, 5, 5}, 10'000)), OutOfReach);
  EXPECT_THROW(exact_packing(row_of_three({5, 5, 5}, 10'000)), OutOfReach);
}

TEST(CarriedRegion, OfTwoStreamsOnTwoChannels) {
  const auto [outer, inner] = carried_region({1, 1}, 2);
  const auto expect_corners = [](const CarriedRegion::Border& got,
                                 const CarriedRegion::Border& want) {
    ASSERT_EQ(got.size(), want.size());
    for (std::size_t i = 0; i < got.size(); ++i) {
      EXPECT_NEAR(got[i][0], want[i][0], 1e-12);
      EXPECT_NEAR(got[i][1], want[i][1], 1e-12);
    }
  };
  expect_corners(outer, {{0, 0.8}, {0.4, 0.8}, {0.8, 0.4}, {0.8, 0}});
  // With one channel reserved, the states 0, 1 and 2 have the weights 1, 2 and 1.
  expect_corners(inner, {{0, 0.8}, {0.25, 0.75}, {0.6, 0.6}, {0.75, 0.25}, {0.8, 0}});
}

}  // namespace
}  // namespace cellbed::test
