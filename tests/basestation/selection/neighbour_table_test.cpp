#include "basestation/selection/neighbour_table.h"

#include <gtest/gtest.h>

namespace cellbed::test {
namespace {

TEST(NeighbourTable, PricesAReportThatCameBeforeItsSettings) {
  NeighbourTable table;
  table.link_up(CellId{2});
  table.link_up(CellId{9});
  table.on_report(CellId{2}, {3, 0.25}, kInfinity, {});
  const std::vector<Settings::Neighbour> neighbours{{CellId{1}}, {CellId{2}}};
  table.configure(neighbours, find_station_policy("en")->cost);
  EXPECT_EQ(table.find(CellId{2})->cost, 0.25);
  EXPECT_TRUE(table.find(CellId{2})->is_linked);
  EXPECT_FALSE(table.find(CellId{1})->is_linked);
  EXPECT_EQ(table.find(CellId{9}), nullptr);
}

TEST(NeighbourTable, FindsEachRowOfTheLargestTableAndNoOther) {
  std::vector<Settings::Neighbour> neighbours;
  for (std::size_t i = limits::kNeighbours; i > 0; --i)
    neighbours.push_back({id_at<CellId>(2 * i)});
  NeighbourTable table;
  table.configure(neighbours, find_station_policy("en")->cost);
  for (const Settings::Neighbour& neighbour : neighbours) {
    ASSERT_NE(table.find(neighbour.cell), nullptr);
    EXPECT_EQ(table.find(neighbour.cell)->cell, neighbour.cell);
    EXPECT_EQ(table.find(next(neighbour.cell)), nullptr);
  }
}

TEST(NeighbourTable, CountsACallAtTheFarEndOfTheLargestTable) {
  std::vector<Settings::Neighbour> neighbours;
  for (const CellId cell : IdRange<CellId>{limits::kNeighbours}) neighbours.push_back({cell});
  NeighbourTable table;
  table.configure(neighbours, find_station_policy("en")->cost);
  const CellId last = neighbours.back().cell;

  const Heard heard{next(last), last};
  table.count_movable(heard, true);
  for (const NeighbourTable::Row& row : table.rows())
    EXPECT_EQ(row.movable_calls, row.cell == last ? 1U : 0U);
  table.count_movable(heard, false);
  EXPECT_EQ(table.find(last)->movable_calls, 0U);
}

}  // namespace
}  // namespace cellbed::test
