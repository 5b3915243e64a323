#include "testbed/analyze/lower_bound.h"

#include <cellbed/erlang.h>
#include <cellbed/infinite_networks.h>
#include <cellbed/maximum_packing.h>
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "mobile_sim/traffic_source.h"
#include "model/geometry/hearing.h"
#include "planning/first_plan.h"
#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using testing::HasSubstr;

void expect_within_interval(double exact, const Figures& figures) {
  EXPECT_THAT(exact, testing::AllOf(testing::Ge(figures.blocking_interval.low),
                                    testing::Le(figures.blocking_interval.high)));
}

TEST(Simulation, AgreesWithEachExactModelWithinItsInterval) {
  const std::string calls = "run.calls=60000";
  for (const std::string spectrum :
       {"spectrum={carriers: 5}", "spectrum={carriers: 3, channels_per_carrier: 2}"}) {
    const std::vector<std::string> settings{spectrum, "traffic.scale=0.25", calls};
    expect_within_interval(
        exact_packing(*loss_network_of(load_shipped("mpa-7-cells", settings).scenario)).overall,
        figures_of_shipped("mpa-7-cells", settings));
  }
  const InfiniteNetwork strip{Lattice::strip, 5, 10, 0.3};
  expect_within_interval(exact_packing(strip).overall(0.3), figures_of_shipped("strip", {calls}));
  expect_within_interval(exact_packing({Lattice::strip, 5, 10}).outer,
                         figures_of_shipped("strip", {calls, "traffic.inner_share=0"}));
  expect_within_interval(
      best_split_with_borrowing(strip).blocking.overall(0.3),
      figures_of_shipped("strip", {calls, "spectrum={carriers: 8, inner_carriers: 2}",
                                   "policy={moves_back: true}"}));
  expect_within_interval(
      best_split_into_layers(strip).blocking.overall(0.3),
      figures_of_shipped(
          "strip", {calls, "spectrum={carriers: 7, inner_carriers: 3}", "policy.zones=separate"}));
  const TwoZoneCell cell{{14, 48}, 51.7, 0.2};
  expect_within_interval(cell.blocking(cell.fairest_threshold()).overall(0.2),
                         figures_of_shipped("two-zones", {"run.calls=400000"}));
}

TEST(Audiences, AreWhatTheMobilesHear) {
  const Scenario scenario = load_shipped("town").scenario;
  constexpr int kCalls = 200'000;
  std::map<std::vector<CellId>, double> shares;
  TrafficSource source(scenario);
  for (int i = 0; i < kCalls; ++i) {
    const Arrival call = source.next();
    const Heard heard = scenario.network.heard_at(call.home, call.position);
    std::vector<CellId> stations(heard.begin(), heard.end());
    std::ranges::sort(stations);
    shares[stations] += 1.0 / kCalls;
  }
  for (const CellId cell : IdRange<CellId>{scenario.network.size()}) {
    for (const Audience& audience : audiences_in(cell, scenario.network, 360, 16))
      shares[audience.stations] -=
          audience.share[Zone::outer] / static_cast<double>(scenario.network.size());
  }
  for (const auto& [stations, difference] : shares) EXPECT_NEAR(difference, 0, 1.5e-3);
}

TEST(LowerBound, IsNeverAboveWhatARandomScenarioBlocks) {
  Random random(1, Stream::network);
  const auto any_of = [&](std::vector<std::string> choices) {
    return choices[random.below(choices.size())];
  };
  int tight = 0;
  for (int ran = 0; ran < 60;) {
    std::string text =
        "network: {" +
        any_of({"layout: line, size: 3", "layout: line, size: 5, wrap: true",
                "layout: hex, size: [3, 2]", "layout: square, size: [2, 2], wrap: true",
                "layout: hex, size: [2, 2], reuse_distance: 3"});
    text += ", coverage_radius: " + any_of({"1", "1.2", "1.6"});
    text += any_of({"", "", ", inner_radius: 0.5"});
    text +=
        "}\nspectrum: " + any_of({"{carriers: 6}", "{carriers: 4, channels_per_carrier: 2}",
                                  "{channels_per_station: 3}", "{carriers: 4, inner_carriers: 1}"});
    text += "\npolicy: {station: " + any_of({"nearest", "nearest", "en", "chain"});
    text += ", channels: " + any_of({"fixed", "fixed", "lcar", "pack", "mpa", "clique"});
    text += fmt::format("}}\ntraffic: {{erlangs: {}}}\nrun: {{calls: 5000, seed: {}}}",
                        0.5 + 5 * random.uniform(), ran);
    if (!mistakes_in(text).empty()) continue;
    ++ran;
    const Figures figures = simulate(text).figures;
    const double bound = lower_bound_of(load(text).scenario).blocking.value();
    // Sixty intervals of 95 % would not all hold, so this one is twice as wide.
    EXPECT_LE(bound, 2 * figures.blocking_interval.high - figures.blocking()) << text;
    tight += bound > 0.8 * figures.blocking() ? 1 : 0;
  }
  EXPECT_GT(tight, 15);
}

TEST(LowerBound, IsTheSameForEveryChannelPolicyWhereReuseCouldVary) {
  const auto bound = [](const std::string& channels) {
    return lower_bound_of(load_shipped("strip", {"network.size=1",
                                                 "spectrum={carriers: 1, channels_per_carrier: 8}",
                                                 "policy.channels=" + channels})
                              .scenario)
        .blocking.value();
  };
  EXPECT_EQ(bound("mpa"), bound("fixed"));
  EXPECT_LE(bound("mpa"), erlang_b(5, 8));
}

TEST(LowerBound, WithOverlapCountsTheCallsThatHearOneStation) {
  const double alone = 0.495 * erlang_b(0.495 * 8, 10);
  EXPECT_GT(lower_bound_of(load_shipped("overlap").scenario).blocking, alone);
  EXPECT_NEAR(
      *lower_bound_of(load_shipped("overlap", {"policy.station=nearest"}).scenario).blocking,
      erlang_b(8, 10), 1e-12);
}

TEST(LowerBound, IsAbsentWithTheReasonWhereNoneIsValid) {
  for (const auto& [setting, reason] : std::map<std::string, std::string>{
           {"mobility={model: cells}", "calls move"},
           {"faults=[{at: 1m, kill: 1}]", "faults"},
           {"traffic.bursts={factor: 2}", "not Poisson"},
           {"traffic.holding_distribution=constant", "not exponential"},
           {"traffic={periods: [{duration: 1h, erlangs: 1}, {duration: 1h, erlangs: 2}]}",
            "change"}}) {
    const LowerBound bound = lower_bound_of(load(kSmallGrid, {setting}).scenario);
    EXPECT_FALSE(bound.blocking);
    EXPECT_THAT(bound.basis, HasSubstr(reason));
  }
}

}  // namespace
}  // namespace cellbed::test
