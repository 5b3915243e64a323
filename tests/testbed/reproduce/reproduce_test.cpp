#include <gmock/gmock.h>

#include "testbed/reproduce/results.h"
#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

class Reproduce : public testing::Test {
 protected:
  Paper paper_with(const std::string& rest) const {
    folder_.write(
        "cell.yaml",
        "{network: {layout: line, size: 1}, spectrum: {carriers: 2}, traffic: {erlangs: 2}}");
    return read_paper(folder_.write("paper.yaml", "name: Erlang\ncitation: None.\n" + rest));
  }

 private:
  ScratchFolder folder_;
};

TEST_F(Reproduce, JudgesEachKindOfClaimAndRunsEachMeasureOnce) {
  const Paper paper = paper_with(R"(
figures:
  - {name: f, title: t, x: load, scenario: cell.yaml, vary: traffic.erlangs, values: [1, 2], curves: [
      {label: a, analyze: mp_blocking}, {label: b, sim: blocking}, {label: c, analyze: channels_needed, blocking: 0.45}]}
claims:
  - {claim: rounds, printed: 0.40, scenario: cell.yaml, analyze: mp_blocking}
  - {claim: does not, printed: 0.41, scenario: cell.yaml, analyze: mp_blocking}
  - {claim: halves, printed: 50 %, scenario: cell.yaml, set: {traffic.erlangs: 1}, analyze: mp_blocking, over: {set: {traffic.erlangs: 2}}, as: cut}
  - {claim: never crosses, printed: soon, below: 9, crossing: [f, c, a]}
)");
  Measurements measurements({&paper, 1}, 0.1);
  EXPECT_EQ(measurements.size(), 8);
  for (std::size_t i = 0; i < measurements.size(); ++i) measurements.run(i, [] { return true; });
  std::vector<std::pair<std::string, bool>> results;
  for (const PrintedClaim& claim : paper.claims) {
    const ClaimResult result = judge(claim, paper, measurements);
    results.emplace_back(result.text, result.agrees);
  }
  EXPECT_EQ(results,
            (decltype(results){{"0.4", true}, {"0.4", false}, {"50.0 %", true}, {"none", false}}));
  const Interval interval = measurements.of(paper.figures[0].curves[1].points[1]).interval;
  EXPECT_LT(interval.low, 0.4);
  EXPECT_GT(interval.high, 0.4);
  EXPECT_THAT(figure_csv(paper.figures[0], measurements), HasSubstr("a,1,0.2,0.2,0.2\n"));
}

TEST_F(Reproduce, PlotsTheThresholdAsItAdapts) {
  const Paper paper = paper_with(R"(
figures:
  - {name: f, title: t, x: hours, x_unit: 3600, scenario: cell.yaml, curves: [{label: a, sim: thresholds, set: {
      spectrum: {inner_channels: 14, outer_channels: 48}, traffic: {erlangs: 70, inner_share: 0.2},
      policy: {zones: adaptive, threshold: 30, adaptive: {rule: paper}}, run: {duration: 100h}}}]}
)");
  Measurements measurements({&paper, 1}, 1);
  measurements.run(0, [] { return true; });
  const std::vector<Point> points = measurements.points_of(paper.figures[0].curves[0].points[0]);
  EXPECT_NEAR(points.front().y, 30, 5);
  EXPECT_LT(points.back().y, points.front().y);  // The best is 0.
  EXPECT_THAT(figure_csv(paper.figures[0], measurements), HasSubstr("\na,99.9"));
}

TEST_F(Reproduce, NamesEveryMistakeBeforeItRunsAnything) {
  const auto read = [&] {
    paper_with(
        "claims:\n- {claim: c, printed: lots, scenario: cell.yaml}\n- {claim: d, printed: 1, "
        "crossing: [f]}");
  };
  EXPECT_THAT(read, ThrowsMessage<InputError>(AllOf(HasSubstr("expected a number"),
                                                    HasSubstr("analyze, sim or plan"),
                                                    HasSubstr("two of its curves"))));
  const Paper paper =
      paper_with("claims: [{claim: c, printed: 1, scenario: cell.yaml, analyze: luck}]");
  EXPECT_THAT(
      [&] {
        Measurements({&paper, 1}, 1);
      },
      ThrowsMessage<InputError>(HasSubstr("no such field")));
}

}  // namespace
}  // namespace cellbed::test
