#include "planning/equal_plan.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/support.h"

namespace cellbed::test {
namespace {

/// Checks that the plan is valid and equal, and returns it.
EqualPlan checked_plan(const std::string& network, int carriers) {
  const LoadedScenario loaded = load(fmt::format(
      "network: {}\nspectrum: {{carriers: {}}}\ntraffic: {{erlangs: 1}}", network, carriers));
  EqualPlan plan = make_equal_plan(loaded);
  for (const auto& own : plan.carriers) {
    EXPECT_EQ(own.size(), plan.share());
    EXPECT_LE(number(std::ranges::max(own)), carriers);
  }
  for (const ConflictSet& set : loaded.scenario.network.conflicts) {
    for (const Carrier carrier : plan.carriers[index_of(set[0])]) {
      EXPECT_FALSE(std::ranges::all_of(set, [&](CellId cell) {
        return std::ranges::count(plan.carriers[index_of(cell)], carrier) > 0;
      })) << network;
    }
  }
  return plan;
}

TEST(EqualPlan, FindsTheRegularPattern) {
  for (const auto& [network, cluster] : std::vector<std::pair<std::string, std::size_t>>{
           {"{layout: hex, size: [7, 7], reuse_distance: 2}", 3},
           {"{layout: hex, size: [7, 7], reuse_distance: 3}", 7},
           {"{layout: hex, size: [14, 7], reuse_distance: 3, wrap: true}", 7},
           {"{layout: hex, size: [12, 12], reuse_distance: 4}", 12},
           {"{layout: square, size: [7, 7], reuse_distance: 3}", 5},
           {"{layout: line, size: [9], reuse_distance: 4}", 4}}) {
    const EqualPlan plan = checked_plan(network, 70);
    EXPECT_TRUE(plan.groups.is_regular) << network;
    EXPECT_EQ(plan.share(), 70 / cluster) << network;
  }
}

TEST(EqualPlan, ATorusOfEightHasNoSevenCellPattern) {
  EXPECT_EQ(checked_plan("{layout: hex, size: [8, 8], reuse_distance: 3, wrap: true}", 70).share(),
            8);
}

TEST(EqualPlan, AConflictSetBarsOnlyAllItsCellsTogether) {
  EXPECT_EQ(checked_plan("{layout: graph, conflicts: [[1, 2, 3]]}", 10).share(), 5);
}

TEST(EqualPlan, IsValidOnRandomHypergraphs) {
  Random random(1, Stream::network);
  for (int round = 0; round < 30; ++round) {
    std::vector<std::string> sets;
    for (int i = 0; i < 40; ++i) {
      const std::size_t first = 1 + random.below(10);
      const std::size_t second = first + 1 + random.below(5);
      sets.push_back(random.chance(0.5) ? fmt::format("[{}, {}]", first, second)
                                        : fmt::format("[{}, {}, {}]", first, second,
                                                      second + 1 + random.below(4)));
    }
    EXPECT_GE(
        checked_plan(fmt::format("{{layout: graph, conflicts: [{}]}}", fmt::join(sets, ", ")), 24)
            .share(),
        4);
  }
}

}  // namespace
}  // namespace cellbed::test
