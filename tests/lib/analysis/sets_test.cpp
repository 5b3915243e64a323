#include <numeric>

#include <gmock/gmock.h>

#include "analysis/asymptotic_packing.h"
#include "analysis/cliques.h"
#include "analysis/fractional_cover.h"
#include "analysis/listed_sets.h"
#include "analysis/matching.h"
#include "tests/support/random_networks.h"
#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::Pair;
using testing::UnorderedElementsAreArray;

SmallSet set_of_bits(unsigned bits) {
  SmallSet set;
  for (unsigned place = 0; bits >> place != 0; ++place) {
    if ((bits >> place & 1U) != 0) set |= SmallSet::of(place);
  }
  return set;
}

/// Tries every subset.
std::vector<SmallSet> maximal_where(std::size_t cells, const std::function<bool(unsigned)>& holds) {
  std::vector<SmallSet> found;
  for (unsigned bits = 0; bits < 1U << cells; ++bits) {
    bool is_maximal = holds(bits);
    for (unsigned more = 1; more < 1U << cells; more *= 2)
      is_maximal = is_maximal && ((bits & more) != 0 || !holds(bits | more));
    if (is_maximal) found.push_back(set_of_bits(bits));
  }
  return found;
}

std::vector<SmallSet> sets_of(const std::string& scenario) {
  return list_sets(Conflicts(load_shipped(scenario).scenario.network)).value().sets;
}

TEST(IndependentSets, AreThoseThatTryingEverySubsetFinds) {
  Random random(1, Stream::network);
  for (int trial = 0; trial < 100; ++trial) {
    const Network network = random_hypergraph(2 + random.below(8), random);
    const Subnetwork whole = Subnetwork::whole(Conflicts(network));
    const auto expected =
        maximal_where(network.size(), [&](unsigned bits) { return is_independent(bits, network); });
    Budget budget(1'000'000);
    EXPECT_THAT(whole.maximal_sets(1000, budget).value(), UnorderedElementsAreArray(expected));

    std::vector<double> weights(network.size());
    for (double& weight : weights) weight = random.chance(0.3) ? 0 : random.uniform();
    const auto weight = [&](SmallSet set) { return weight_of(set, weights); };
    EXPECT_DOUBLE_EQ(weight(whole.ever_heavier_sets(-1, weights, budget).back()),
                     weight(std::ranges::max(expected, {}, weight)));
  }
}

TEST(IndependentSets, TheSixteenCellsHaveThePapers82) {
  std::map<std::size_t, int> by_size;
  for (const SmallSet set : sets_of("mpa-16-cells")) ++by_size[set.size()];
  EXPECT_THAT(by_size, ElementsAre(Pair(4, 45), Pair(5, 36), Pair(6, 1)));
  EXPECT_EQ(load_shipped("mpa-16-cells").scenario.network.conflicts.size(), 33 + 4);
  EXPECT_EQ(sets_of("mpa-7-cells").size(), 10);
  EXPECT_FALSE(list_sets(Conflicts(load_shipped("packing").scenario.network)));
}

TEST(Cliques, AreThoseThatTryingEverySubsetFinds) {
  Random random(2, Stream::network);
  for (int trial = 0; trial < 100; ++trial) {
    const Network network = random_hypergraph(2 + random.below(8), random);
    const auto is_clique = [&](unsigned bits) {
      const auto is_pair_within = [&](const ConflictSet& set) {
        return set.size() == 2 && (bits_of(set) & ~bits) == 0;
      };
      const int size = std::popcount(bits);
      return std::ranges::count_if(network.conflicts, is_pair_within) == size * (size - 1) / 2;
    };
    std::vector<SmallSet> found;
    for (const Clique& clique : maximal_cliques(Conflicts(network)).found)
      found.push_back(set_of_bits(bits_of(clique)));
    EXPECT_THAT(found, UnorderedElementsAreArray(maximal_where(network.size(), is_clique)));
  }
}

TEST(Matching, IsAsCheapAsTheBestPermutation) {
  Random random(3, Stream::network);
  for (std::size_t trial = 0; trial < 120; ++trial) {
    const std::size_t size = trial % 6;
    std::vector<std::int64_t> costs(size * size);
    for (std::int64_t& cost : costs) cost = static_cast<std::int64_t>(random.below(12)) - 4;
    const auto cost = [&](std::size_t row, std::size_t column) {
      return costs[row * size + column];
    };
    const auto total = [&](const std::vector<std::size_t>& columns) {
      std::int64_t sum = 0;
      for (std::size_t row = 0; row < size; ++row) sum += cost(row, columns[row]);
      return sum;
    };
    const std::vector<std::size_t> found = cheapest_matching(size, cost);
    std::vector<std::size_t> other(size);
    std::iota(other.begin(), other.end(), 0);
    EXPECT_THAT(found, UnorderedElementsAreArray(other));
    while (std::ranges::next_permutation(other).found) ASSERT_LE(total(found), total(other));
  }
}

TEST(FractionalCover, SeesWhatCliquesMissInARingOfFive) {
  const Network ring{.cells = std::vector<Cell>(5),
                     .conflicts = {{CellId{1}, CellId{2}},
                                   {CellId{2}, CellId{3}},
                                   {CellId{3}, CellId{4}},
                                   {CellId{4}, CellId{5}},
                                   {CellId{1}, CellId{5}}}};
  std::vector<SmallSet> singles;
  for (const std::size_t cell : SmallSet::below(5)) singles.push_back(SmallSet::of(cell));
  Budget budget(100'000);
  const FractionalCover cover = fractional_cover(Subnetwork::whole(Conflicts(ring)),
                                                 std::vector(5, 2.0), singles, 100, budget);
  EXPECT_TRUE(cover.is_optimal);
  EXPECT_NEAR(cover.bound, 5, 1e-4);
}

TEST(AsymptoticPacking, GivesThePapersCapacities) {
  EXPECT_NEAR(headroom(sets_of("mpa-3-cells"), std::vector(3, 1.0 / 3)), 1.5, 1e-9);
  EXPECT_NEAR(headroom(sets_of("mpa-16-cells"), std::vector(16, 1.0 / 16)), 32.0 / 7, 1e-9);
}

TEST(AsymptoticPacking, MatchesTheClosedFormOfExample6) {
  const double root = std::sqrt(1 + 12.0 / 2);
  const auto outer = DoubleNear((3 - root) / 2, 1e-7);
  std::vector<double> blocking =
      asymptotic_packing(sets_of("mpa-3-cells"), std::vector(3, 2.0 / 3)).q;
  for (double& q : blocking) q = -std::expm1(-q);
  EXPECT_THAT(blocking, ElementsAre(outer, DoubleNear((root - 2) / 2, 1e-7), outer));
}

TEST(AsymptoticPacking, TheActiveSetsAreFewerAndCarryAsMuch) {
  const std::vector<SmallSet> sets = sets_of("mpa-16-cells");
  const std::vector loads(16, 1.0 / 16);
  const std::vector<SmallSet> active = active_sets(sets, loads);
  EXPECT_LT(active.size(), sets.size() / 2);
  EXPECT_NEAR(headroom(active, loads), 32.0 / 7, 1e-6);
}

}  // namespace
}  // namespace cellbed::test
