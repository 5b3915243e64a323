#include <cellbed/erlang.h>
#include <cellbed/two_zones.h>
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using testing::HasSubstr;

TwoZoneCell papers_cell(double erlangs) { return {{14, 48}, erlangs, 0.2}; }

double worst_of(const ByZone<CallCount>& zones) {
  return std::max(zones[Zone::inner].blocking(), zones[Zone::outer].blocking());
}

void expect_blocking(const Figures& figures, double inner, double outer, double share) {
  EXPECT_NEAR(figures.zones[Zone::inner].blocking(), inner, share * inner);
  EXPECT_NEAR(figures.zones[Zone::outer].blocking(), outer, share * outer);
}

TEST(TwoZoneCell, WithNoOverflowIsTwoErlangSystems) {
  const ZoneBlocking blocking = papers_cell(51.7).blocking(0);
  EXPECT_NEAR(blocking.inner, erlang_b(0.2 * 51.7, 14), 1e-12);
  EXPECT_NEAR(blocking.outer, erlang_b(0.8 * 51.7, 48), 1e-12);
}

TEST(TwoZoneCell, MatchesIndependentlyComputedValues) {
  const TwoZoneCell cell = papers_cell(51.7);
  EXPECT_NEAR(cell.blocking(48).inner, 0.00471765, 1e-8);
  EXPECT_NEAR(cell.blocking(48).outer, 0.0460157, 1e-7);
  EXPECT_NEAR(cell.blocking(39.8).inner, 0.0407987, 1e-7);
  EXPECT_NEAR(cell.fairest_threshold(), 39.6845, 1e-2);
  EXPECT_NEAR(papers_cell(30).fairest_threshold(), 40.2387, 1e-2);
  EXPECT_EQ(papers_cell(70).fairest_threshold(), 0);
}

TEST(Zones, AStationBlocksAsTheChainSays) {
  const TwoZoneCell cell{{2, 5}, 5, 0.4};
  const std::vector<std::pair<std::string, double>> cases{
      {"{zones: separate}", 0},
      {"{zones: overflow}", 5},
      {"{zones: threshold, threshold: 2.5}", 2.5},
      {"{zones: threshold}", cell.fairest_threshold()}};
  for (const auto& [policy, threshold] : cases) {
    SCOPED_TRACE(policy);
    const ZoneBlocking exact = cell.blocking(threshold);
    expect_blocking(
        figures_of_shipped("two-zones", {"spectrum={inner_channels: 2, outer_channels: 5}",
                                         "traffic={erlangs: 5, inner_share: 0.4}",
                                         "policy=" + policy, "run.calls=100000"}),
        exact.inner, exact.outer, 0.06);
  }
}

TEST(Zones, NoHandoffGetsACallPastTheThreshold) {
  for (const std::string station : {"dh", "en", "chain"}) {
    const auto figures = [&](const std::string& zones) {
      return simulate(kSmallGrid,
                      {"spectrum.inner_carriers=1", "traffic.inner_share=0.3", "traffic.erlangs=7",
                       fmt::format("policy={{station: {}, zones: {}}}", station, zones)})
          .figures;
    };
    EXPECT_EQ(figures("threshold, threshold: 0").digest, figures("separate").digest) << station;
    EXPECT_GT(figures("threshold, threshold: 3").zones[Zone::inner].blocked,
              1.2 * figures("overflow").zones[Zone::inner].blocked)
        << station;
  }
}

TEST(Zones, AdaptiveFollowsThreeLoadsWithoutBeingToldThem) {
  const Figures figures = figures_of_shipped(
      "zones-day", {"traffic.periods.1.duration=200h", "traffic.periods.2.duration=200h",
                    "traffic.periods.3.duration=100h"});
  EXPECT_LT(worst_of(figures.periods.at(0).zones), 0.0001);
  EXPECT_NEAR(worst_of(figures.periods.at(1).zones), 0.0412469, 0.00412);
  EXPECT_NEAR(worst_of(figures.periods.at(2).zones), 0.199628, 0.02);
}

TEST(Zones, ThePapersRuleEvensTheZonesOutEvenAfterASpellWithNoLosses) {
  const Figures figures = figures_of_shipped(
      "two-zones", {"spectrum={inner_channels: 3, outer_channels: 10}",
                    "policy={zones: adaptive, adaptive: {rule: paper, window: 2000}}", "run={}",
                    "traffic={inner_share: 0.25, periods: [{duration: 2000h, erlangs: 0.5}, "
                    "{duration: 700h, erlangs: 10}]}"});
  const ByZone<CallCount>& zones = figures.periods.at(1).zones;
  EXPECT_NEAR(zones[Zone::inner].blocking() / zones[Zone::outer].blocking(), 1, 0.15);
}

TEST(Zones, ComeFromPositionsAndReuseFactors) {
  const std::vector<std::string> settings{"traffic.inner_share=null", "network.inner_radius=0.4",
                                          "run.calls=20000"};
  const Scenario scenario = load_shipped("two-zones", settings).scenario;
  EXPECT_EQ(scenario.spectrum.carriers, 48);
  // The cell is a square whose corners are at 1.
  const double share = std::numbers::pi * 0.4 * 0.4 / 2;
  EXPECT_NEAR(scenario.inner_share_of(CellId{1}), share, 1e-4);
  EXPECT_NEAR(
      static_cast<double>(figures_of_shipped("two-zones", settings).zones[Zone::inner].offered) /
          20000,
      share, 0.01);
}

TEST(Zones, PairingsThatMakeNoSenseAreRefusedWithTheReason) {
  EXPECT_THAT(mistakes_in(kSmallGrid, {"policy.zones=threshold"}),
              HasSubstr("give spectrum.inner_carriers"));
  EXPECT_THAT(mistakes_in(kSmallGrid, {"spectrum.inner_carriers=2",
                                       "policy={zones: adaptive, channels: pack}"}),
              HasSubstr("no fixed share"));
  EXPECT_THAT(mistakes_in(kSmallGrid, {"policy.reservation={aim: fairness}"}),
              HasSubstr("needs varying reuse"));
  EXPECT_THAT(mistakes_in(kSmallGrid, {"traffic.inner_share=0.2", "network.inner_radius=0.5"}),
              HasSubstr("cannot be given together"));
  EXPECT_THAT(mistakes_in(kSmallGrid,
                          {"spectrum={carriers: 20, reuse_factors: [1, 7], inner_channels: 14}"}),
              HasSubstr("less than one channel"));
}

Figures strip_with(std::vector<std::string> settings) {
  settings.emplace_back("run.calls=60000");
  return figures_of_shipped("strip", settings);
}

// The values are the exact ones of the infinite strip.
TEST(VaryingReuse, MpaOnAStripIsMaximumPacking) {
  const Figures mpa = strip_with({});
  expect_blocking(mpa, 0.132773, 0.221625, 0.06);
  EXPECT_EQ(mpa.undecided(), 0);
  EXPECT_EQ(mpa.blocked, strip_with({"policy.channels=clique"}).blocked);
}

TEST(VaryingReuse, TheSchemesInBetweenBlockAsTheirFormulasSay) {
  expect_blocking(
      strip_with({"spectrum={carriers: 8, inner_carriers: 2}", "policy={moves_back: true}"}),
      0.126306, 0.283213, 0.06);
  expect_blocking(
      strip_with({"spectrum={carriers: 7, inner_carriers: 3}", "policy.zones=separate"}), 0.134328,
      0.29426, 0.06);
}

TEST(VaryingReuse, TrunkReservationFavoursTheZoneThatIsNotHeldBack) {
  const auto zones = [](const std::string& reservation) {
    return strip_with({"policy={channels: pack, reservation: " + reservation + "}"}).zones;
  };
  const ByZone<CallCount> plain = zones("null");
  EXPECT_LT(zones("{aim: fairness, carriers: 1}")[Zone::outer].blocking(),
            0.9 * plain[Zone::outer].blocking());
  EXPECT_LT(zones("{aim: throughput, carriers: 1}")[Zone::inner].blocking(),
            0.5 * plain[Zone::inner].blocking());
  EXPECT_LT(worst_of(zones("{aim: fairness}")), worst_of(plain));
}

}  // namespace
}  // namespace cellbed::test
