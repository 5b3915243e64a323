#include <set>

#include <gmock/gmock.h>

#include "testbed/trials/fault_schedule.h"
#include "testbed/trials/trial.h"
#include "tests/support/saboteur.h"
#include "tests/support/support.h"

namespace cellbed::test {
namespace {

Trial trial_of(std::uint64_t seed) {
  const Scenario scenario = load(kSmallGrid).scenario;
  return {seed, draw_fault_schedule(scenario, seed), scenario.run.duration};
}

class RandomFaults : public testing::TestWithParam<const char*> {};

TEST_P(RandomFaults, BreakNoRule) {
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    std::vector<std::string> assignments = trial_of(seed).assignments();
    assignments.push_back(std::string("policy.station=") + GetParam());
    const Verdict verdict = simulate(kSmallGrid, assignments).verdict;
    ASSERT_EQ(verdict.word(), "valid") << "seed " << seed << ": " << verdict.violations.at(0).text;
  }
}

INSTANTIATE_TEST_SUITE_P(Policies, RandomFaults, testing::Values("nearest", "in", "dh", "en"),
                         [](const auto& info) { return info.param; });

TEST(FaultSchedule, KeepsTheScenariosOwnFaultsAndDrawsEveryKind) {
  const Scenario scenario = load(kSmallGrid, {"faults=[{at: 1m, for: 1s, pause: [3]}]"}).scenario;
  std::set<FaultKind> kinds;
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const std::vector<Fault> faults = draw_fault_schedule(scenario, seed);
    EXPECT_EQ(faults.front(), scenario.faults.front());
    EXPECT_EQ(faults, draw_fault_schedule(scenario, seed));
    EXPECT_EQ(faults, load(kSmallGrid, {"faults=" + to_yaml(faults)}).scenario.faults);
    for (const Fault& fault : std::span(faults).subspan(1)) kinds.insert(fault.kind);
  }
  EXPECT_EQ(kinds.size(), kNames<FaultKind>.size());
}

TEST(Shrinking, LeavesTheOneFaultThatBringsOutABug) {
  const auto run = [](const Trial& trial) {
    return simulate(kSmallGrid, trial.assignments(),
                    sabotage(station_of(CellId{6}), {.is_mute_on_reconnect = true}))
        .verdict;
  };
  std::uint64_t seed = 1;
  while (run(trial_of(seed)).violation_count == 0 || trial_of(seed).faults.size() < 5)
    ASSERT_LT(++seed, 100);

  const Failure shrunk = shrink({trial_of(seed), run(trial_of(seed))}, run);
  ASSERT_EQ(shrunk.trial.faults.size(), 1) << to_yaml(shrunk.trial.faults);
  EXPECT_EQ(shrunk.trial.faults[0].nodes.size(), 1);
  EXPECT_TRUE(run(shrunk.trial).breaks(Rule::recovery));
}

}  // namespace
}  // namespace cellbed::test
