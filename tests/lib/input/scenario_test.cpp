#include <gmock/gmock.h>

#include "input/units.h"
#include "testbed/run_folder/run_folder.h"
#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* kLeast = R"(network: {layout: line, size: [3]}
spectrum: {carriers: 10}
traffic: {erlangs: 5}
)";

TEST(Scenario, NeedsOnlyANetworkSpectrumAndALoad) {
  const Scenario scenario = load(kLeast).scenario;
  EXPECT_THAT(scenario.traffic.erlangs, ElementsAre(5, 5, 5));
  EXPECT_EQ(scenario.traffic.holding_time, 180s);
  EXPECT_EQ(scenario.policy.station->name, "nearest");
  EXPECT_EQ(scenario.policy.tau, 0.1);
  EXPECT_EQ(scenario.run.calls, 100'000);
  EXPECT_EQ(scenario.run.warmup_calls, 75);
}

TEST(Scenario, ReportsEveryMistakeAtOnceWithItsLineAndKey) {
  EXPECT_EQ(
      mistakes_in(R"(network:
  layout: hex
  size: [2, 2]
  coverage_raduis: 1.2
spectrum: {carriers: many}
traffic:
  erlangs: [1, 2, 3]
  holding_time: 180
policy: {station: nerest}
)"),
      "test.yaml:4: network.coverage_raduis: unknown key; did you mean coverage_radius?\n"
      "test.yaml:5: spectrum.carriers: expected a whole number from 1 to 10,000, not 'many'\n"
      "test.yaml:7: traffic.erlangs: 3 loads for 4 cells, so cell 4 has none; give one number, or "
      "one for each cell\n"
      "test.yaml:8: traffic.holding_time: expected a time with a unit, such as 300ms, 180s, 5m or "
      "4h, not '180'\n"
      "test.yaml:9: policy.station: unknown value 'nerest'; did you mean nearest?");
}

TEST(Scenario, AMisspeltKeyIsNotAlsoCalledMissing) {
  EXPECT_EQ(
      mistakes_in(
          "network: {layout: line, size: [3]}\nspectrum: {carriers: 4}\ntrafic: {erlangs: 1}"),
      "test.yaml:3: trafic: unknown key; did you mean traffic?");
}

TEST(Scenario, RefusesWhatItCannotUse) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"version=2", "reads version 1"},
      {"network.size=[900000, 900000]", "network.size: expected [cells]"},
      {"network={layout: hex, size: [90000, 90000]}", "more than the limit of 100,000"},
      {"network={layout: hex, size: [300, 300], reuse_distance: 90}", "pairs of cells"},
      {"network.coverage_radius=0.9", "from 1 to 8"},
      {"network.file=a.csv", "does not apply to layout line"},
      {"network={layout: graph, cells: 3, conflicts: [[1, 4]]}",
       "conflicts.1.2: expected a whole number from 1 to 3"},
      {"network={layout: graph, cells: 3, conflicts: [[2, 2]]}", "different cells"},
      {"network={layout: sites, file: /no/such.csv, coverage_radius: 120}", "a length with a unit"},
      {"network={layout: sites, file: /no/such.csv, coverage_radius: 1km}",
       "cannot read /no/such.csv"},
      {"spectrum={carriers: 4, channels_per_station: 3}", "cannot be given together"},
      {"spectrum.carriers=1", "need 2 to have one each"},
      {"traffic.erlangs=0", "no cell has any load"},
      {"traffic.erlangs=[1, null, 2]", "this item is empty"},
      {"traffic.erlangs=.nan", "expected a number"},
      {"run.calls=1e12", "over 3000 years"},
      {"policy=en", "expected a map"},
      {"run.calls=-5", "whole number"},
      {"run.calls.many=5", "run.calls: expected"},
      {"traffic.erlangs.2=5", "is one value"},
      {"faults.1.at=1s", "has no item '1'"},
      {"run.seed", "expected key.path=VALUE"},
      {"run.seed=[", "not valid YAML"},
      {"faults=[{at: 1m}]", "a fault needs one of"},
      {"faults=[{at: 1m, kill: [4]}]", "from 1 to 3"},
      {"faults=[{at: 1m, kill: [controler]}]", "did you mean controller?"},
      {"faults=[{at: 1m, kill: [1], pause: [2]}]", "is a kill already"},
      {"faults=[{at: 1m, kill: [mobiles]}]", "for is missing"},
      {"faults=[{at: 1m, kill: [1], jitter: 1s}]", "applies only to a delay"},
      {"sweep={run.seed: 4}", "a list of values"}};
  for (const auto& [assignment, message] : cases) {
    EXPECT_THAT(mistakes_in(kLeast, {assignment}), AllOf(HasSubstr("--set"), HasSubstr(message)))
        << assignment;
  }
}

TEST(Scenario, RefusesBrokenYaml) {
  EXPECT_THAT(mistakes_in("network: {layout: hex\nspectrum: 1"),
              HasSubstr("test.yaml:2: not valid YAML"));
  EXPECT_THAT(mistakes_in(std::string(kLeast) + "traffic: {erlangs: 6}"),
              HasSubstr("test.yaml:4: traffic: this key is given twice"));
  EXPECT_THAT(mistakes_in(std::string(kLeast) + "---\nrun: {seed: 2}"),
              HasSubstr("a second YAML document"));
  EXPECT_THAT(mistakes_in(""),
              AllOf(HasSubstr("network is missing"), HasSubstr("traffic is missing")));
  EXPECT_THAT(mistakes_in("a: &loop [*loop]"), HasSubstr("inside its own anchor"));
}

TEST(Scenario, SetReplacesAddsAndRemoves) {
  const Scenario scenario =
      load(kLeast, {"traffic.erlangs=[1, 2, 3]", "traffic.erlangs.2=9", "policy.tau=1",
                    "spectrum.carriers=null", "spectrum.channels_per_station=4", "run.calls=3e6"})
          .scenario;
  EXPECT_THAT(scenario.traffic.erlangs, ElementsAre(1, 9, 3));
  EXPECT_EQ(scenario.policy.tau, 1);
  EXPECT_FALSE(scenario.spectrum.is_shared);
  EXPECT_TRUE(scenario.network.conflicts.empty());
  EXPECT_EQ(scenario.run.calls, 3'000'000);
}

TEST(Scenario, ResolvedInARunFolderItStandsAlone) {
  const ScratchFolder copy;
  std::uint64_t fingerprint = 0;
  {
    const ScratchFolder original;
    original.write("data/masts.csv", "lat,lon\n50,8\n50,8.001\n");
    const std::string path =
        original.write("city.yaml",
                       "network: {layout: sites, file: data/masts.csv, coverage_radius: 100m}\n"
                       "spectrum: {carriers: 4}\ntraffic: {erlangs: 2}\n");
    const LoadedScenario loaded =
        load_scenario(ScenarioSource::from_file(path, set_flags({"policy.station=dh"})));
    fingerprint = loaded.scenario.fingerprint();
    write_scenario(copy.path(), loaded);
  }
  EXPECT_EQ(
      load_scenario(ScenarioSource::from_file(copy.path() / kScenarioFile)).scenario.fingerprint(),
      fingerprint);
}

TEST(Scenario, TheFingerprintIgnoresOnlyTheRun) {
  const std::uint64_t plain = load(kLeast).scenario.fingerprint();
  EXPECT_EQ(load(kLeast, {"run.seed=7"}).scenario.fingerprint(), plain);
  for (const char* change :
       {"spectrum.carriers=12", "network.reuse_distance=3", "policy.station=dr"}) {
    EXPECT_NE(load(kLeast, {change}).scenario.fingerprint(), plain) << change;
  }
}

TEST(Scenario, FaultsReadBackAsTheyArePrinted) {
  const std::string faults =
      "[{at: 1h30m, for: 1.5s, kill: [2, controller]}, {at: 0s, partition: [1], direction: "
      "inbound}, "
      "{at: 2m0.001s, delay: 300ms, jitter: 0.5ms, nodes: [1], links: backhaul}, {at: 5s, reset: "
      "[3]}]";
  EXPECT_EQ(to_yaml(load(kLeast, {"faults=" + faults}).scenario.faults), faults);
}

TEST(Units, AreSpeltAsPeopleSpellThem) {
  EXPECT_EQ(parse_duration("3 min"), 180s);
  EXPECT_EQ(parse_duration("1h 30m"), 90min);
  EXPECT_EQ(parse_duration("0.25s"), 250ms);
  EXPECT_EQ(parse_length("1.5 KM"), 1500);
  for (const char* bad : {"", "s", "5", "-1s", "5 parsecs", "1e300h", "nans"})
    EXPECT_EQ(parse_duration(bad), std::nullopt) << bad;
}

TEST(Interference, SumsOverDistantCellsAndStaysWithinItsRange) {
  const auto conflicts = [](const std::string& interference) {
    return load(kSmallGrid, {"network={layout: line, size: 5, interference: " + interference + "}"})
        .scenario.network.conflicts;
  };
  const ConflictSet every_other{CellId{1}, CellId{3}, CellId{5}};
  EXPECT_EQ(conflicts("{limit: 0.125}").size(), 4);  // The middle cell gets exactly 2 / 2^4.
  EXPECT_THAT(conflicts("{limit: 0.12}"),
              testing::AllOf(testing::SizeIs(5), testing::Contains(every_other)));
  EXPECT_EQ(conflicts("{limit: 0.12, range: 1.5}").size(), 4);
  EXPECT_THAT(mistakes_in(kSmallGrid, {"network.interference.limit=1"}),
              HasSubstr("cannot be given together"));
}

}  // namespace
}  // namespace cellbed::test
