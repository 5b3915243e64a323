#include "input/call_trace.h"

#include <gmock/gmock.h>

#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;

constexpr const char* kTwoCells =
    "{network: {layout: line, size: 2}, spectrum: {outer_channels: 1, inner_channels: 1}}";

class CallTrace : public testing::Test {
 protected:
  std::vector<std::string> replaying(std::string_view text) const {
    return {"traffic.trace=" + folder_.write("calls.csv", text)};
  }

 private:
  ScratchFolder folder_;
};

TEST_F(CallTrace, IsReplayedCallForCallInOrderOfTime) {
  const Figures figures =
      simulate(kTwoCells,
               replaying(
                   "time,cell,duration,zone\n5,1,1,\n0,1,10,\n6,1,1,inner\n7,2,1,\n11,1,1,outer\n"))
          .figures;
  EXPECT_EQ(figures.offered, 5);
  EXPECT_EQ(figures.cells.at(0).blocked, 1);
  EXPECT_EQ(figures.blocked, 1);
  EXPECT_EQ(figures.zones[Zone::inner].offered, 1);
}

TEST_F(CallTrace, MayHaveDatesUnitsAndDecimalCommas) {
  const Traffic traffic = load(kTwoCells, replaying("Calls\nDuration;Cell;Time\n1,5;2;2030-01-31 "
                                                    "23:59:59\n2m;1;2030-02-01T01:00:01+01:00\n"))
                              .scenario.traffic;
  ASSERT_EQ(traffic.trace.size(), 2);
  EXPECT_EQ(traffic.trace[0].at, 0s);
  EXPECT_EQ(traffic.trace[0].duration, 1500ms);
  EXPECT_EQ(traffic.trace[1].at, 2s);
  EXPECT_EQ(traffic.trace[1].duration, 2min);
}

TEST_F(CallTrace, MistakesAreNamedByLine) {
  EXPECT_THAT(mistakes_in(kTwoCells, replaying("time,cell,duration\n0,3,1\nsoon,1,1\n1,1,-4\n")),
              AllOf(HasSubstr("csv:2: expected a cell"), HasSubstr("csv:3: expected a time"),
                    HasSubstr("csv:4: expected a duration")));
  EXPECT_THAT(mistakes_in(kTwoCells, replaying("time,cell,duration\n")), HasSubstr("no calls"));
  EXPECT_THAT(mistakes_in(kTwoCells, replaying("time,cell,duration\n47513.4,1,9\n")),
              HasSubstr("spreadsheet's dates"));
  EXPECT_THAT(mistakes_in(kTwoCells, replaying("when,where\n")), HasSubstr("no header"));
}

}  // namespace
}  // namespace cellbed::test
