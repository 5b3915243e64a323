#include <gmock/gmock.h>

#include "model/geometry/grid.h"
#include "model/geometry/sites.h"

namespace cellbed {
namespace {

using testing::ElementsAre;

std::vector<unsigned> numbers(const auto& cells) {
  std::vector<unsigned> result;
  std::ranges::transform(cells, std::back_inserter(result), number<CellId>);
  return result;
}

std::size_t conflicts_of(const Network& network, std::uint32_t cell) {
  return network.conflicts_by_cell()[cell - 1].size();
}

TEST(Grid, HexCellsCountRowByRowInARhombus) {
  const Network network = make_grid({Layout::hex, {3, 3}, false, 1.14, 2});
  EXPECT_THAT(numbers(network.neighbours(CellId{5})), ElementsAre(2, 3, 4, 6, 7, 8));
  EXPECT_THAT(numbers(network.neighbours(CellId{1})), ElementsAre(2, 4));
  EXPECT_EQ(network.conflicts.size(), 16);
}

TEST(Grid, ATorusHasNoEdge) {
  const Network network = make_grid({Layout::hex, {8, 8}, true, 1.4, 3});
  EXPECT_THAT(numbers(network.neighbours(CellId{1})), ElementsAre(2, 8, 9, 16, 57, 58));
  EXPECT_EQ(conflicts_of(network, 1), 18);
  EXPECT_THAT(numbers(network.heard_at(CellId{1}, {-0.8, 0})), ElementsAre(1, 8));
}

TEST(Grid, OnATinyTorusAStationCountsOnce) {
  const Network network = make_grid({Layout::line, {2, 1}, true, 3, 4});
  EXPECT_THAT(numbers(network.neighbours(CellId{1})), ElementsAre(2));
  EXPECT_THAT(numbers(network.heard_at(CellId{1}, {0, 0})), ElementsAre(1, 2));
  EXPECT_EQ(network.conflicts.size(), 1);
}

TEST(Grid, SquaresCountManhattanSteps) {
  const Network network = make_grid({Layout::square, {5, 5}, false, 1, 3});
  EXPECT_EQ(conflicts_of(network, 13), 12);
  EXPECT_THAT(numbers(network.neighbours(CellId{13})), ElementsAre(8, 12, 14, 18));
}

TEST(Grid, AMobileTracksTheNearestStationsThatItHears) {
  const Network network = make_grid({Layout::square, {11, 11}, false, 6, 1});
  const std::vector<unsigned> heard = numbers(network.heard_at(CellId{61}, {0.3, 0.1}));
  ASSERT_EQ(heard.size(), limits::kHeardStations);
  EXPECT_THAT(std::vector(heard.begin(), heard.begin() + 5), ElementsAre(61, 62, 72, 50, 60));
}

TEST(Sites, DistancesFollowTheEarth) {
  // At 60° north a thousandth of a degree is 55.6 m eastwards, and 111.2 m northwards.
  const std::vector<Site> sites{{60, 179.9995}, {60, -179.9995}, {60.001, 179.9995}, {-60, 0}};
  const Network network = make_site_network(sites, 60, 100);
  EXPECT_THAT(network.conflicts, ElementsAre(ConflictSet{CellId{1}, CellId{2}}));
  const std::vector<Overlap>& overlaps = network.cell(CellId{1}).overlaps;
  ASSERT_EQ(overlaps.size(), 2);
  EXPECT_NEAR(overlaps[0].offset.x, 55.6, 0.05);
  EXPECT_NEAR(overlaps[1].offset.y, 111.2, 0.05);
  EXPECT_TRUE(network.neighbours(CellId{4}).empty());
}

}  // namespace
}  // namespace cellbed
