#include <set>

#include <gtest/gtest.h>

#include "basestation/neighbour_table.h"
#include "mobile_sim/agenda.h"
#include "model/util/random.h"

namespace cellbed::test {
namespace {

TEST(Agenda, GivesCallsInTheOrderOfASortedSet) {
  Random random(1, Stream::arrivals);
  Agenda agenda;
  std::set<std::pair<Time, CallId>> sorted;
  for (const CallId call : IdRange<CallId>{20'000}) {
    const Time due{random.below(300)};
    agenda.add(due, call);
    sorted.emplace(due, call);
    while (!sorted.empty() && random.chance(number(call) < 10'000 ? 0.4 : 0.6)) {
      ASSERT_EQ(agenda.next_time(), sorted.begin()->first);
      ASSERT_EQ(agenda.take_next(), sorted.extract(sorted.begin()).value().second);
    }
    ASSERT_EQ(agenda.empty(), sorted.empty());
  }
}

TEST(NeighbourTable, PricesAReportThatCameBeforeItsSettings) {
  NeighbourTable table;
  table.link_up(CellId{2});
  table.link_up(CellId{9});
  table.on_report(CellId{2}, {3, 0.25}, kInfinity, {});
  const std::vector<Settings::Neighbour> neighbours{{CellId{1}}, {CellId{2}}};
  table.configure(neighbours, find_station_policy("en")->cost);
  EXPECT_EQ(table.find(CellId{2})->cost, 0.25);
  EXPECT_EQ(std::vector(table.linked().begin(), table.linked().end()),
            std::vector{station_of(CellId{2})});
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

  const NeighbourTable::RowNumbers heard = table.rows_of({next(last), last});
  table.add_movable(heard);
  for (const NeighbourTable::Row& row : table.rows())
    EXPECT_EQ(row.movable_calls, row.cell == last ? 1U : 0U);
  table.remove_movable(heard);
  EXPECT_EQ(table.find(last)->movable_calls, 0U);
}

}  // namespace
}  // namespace cellbed::test
