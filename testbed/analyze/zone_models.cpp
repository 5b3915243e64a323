#include <algorithm>
#include <array>

#include <cellbed/erlang.h>
#include <fmt/core.h>

#include "testbed/analyze/findings.h"
#include "testbed/analyze/models.h"
#include "testbed/render/format.h"

namespace cellbed {
namespace {

Finding at_threshold(const TwoZoneCell& cell, double threshold) {
  return with(by_zone(cell.blocking(threshold), cell.inner_share), {{"threshold", threshold}},
              fmt::format(", at a threshold of {:.4g}", threshold));
}

Finding with_no_threshold(const Subject& subject) {
  const TwoZoneCell cell = subject.two_zone_cell();
  return by_zone(cell.blocking(static_cast<double>(cell.channels.outer)), cell.inner_share);
}

Finding at_given_threshold(const Subject& subject) {
  const TwoZoneCell cell = subject.two_zone_cell();
  const std::optional<double> threshold = subject.scenario().policy.zones.threshold;
  if (!threshold) throw DoesNotApply("policy.threshold is not given");
  return at_threshold(cell, *threshold);
}

Finding greatest_loads(const Subject& subject) {
  const TwoZoneCell cell = subject.two_zone_cell();
  const double target = subject.options().target;
  const ReusePartition partition = subject.partition();
  const double fairest = greatest_load(cell.channels, cell.inner_share, target);
  const double unlimited =
      greatest_load(cell.channels, cell.inner_share, target, Overflow::unlimited);
  const double conventional = erlangs_for(partition.spectrum / partition.outer_factor, target);
  return {{{"threshold", fairest}, {"overflow", unlimited}, {"one_zone", conventional}},
          fmt::format("{} Erlangs at {}; {} with no threshold, and {} with one zone",
                      significant(fairest), percent(target), significant(unlimited),
                      significant(conventional))};
}

Finding split_of_spectrum(const Subject& subject) {
  const ReusePartition partition = subject.partition();
  const auto [channels, erlangs] = best_split(partition, subject.two_zone_cell().inner_share,
                                              subject.options().target, subject.options().effort);
  return with(with_split({{{"erlangs", erlangs}}, significant(erlangs) + " Erlangs"}, channels),
              nlohmann::ordered_json::object(),
              fmt::format(" at reuse factors of {} and {}", partition.inner_factor,
                          partition.outer_factor));
}

Finding zone_radii(const Subject& subject) {
  const ReusePartition partition = subject.partition();
  const double sir = subject.options().sir_db;
  try {
    const double inner = zone_radius(partition.inner_factor, sir);
    const double outer = zone_radius(partition.outer_factor, sir);
    return {{{"inner", inner}, {"outer", outer}},
            fmt::format("inner {} and outer {} cell radii, at {} dB", significant(inner),
                        significant(outer), sir)};
  } catch (const std::invalid_argument& reason) {
    throw DoesNotApply(reason.what());
  }
}

// clang-format off
constexpr std::array kZoneModels = std::to_array<TheoryModel>({
    {"zones_separate", "separate", [](const Subject& subject) {
       return by_zone(subject.two_zone_cell().blocking(0), subject.two_zone_cell().inner_share); }},
    {"zones_overflow", "overflow", with_no_threshold},
    {"zones_optimal", "best threshold", [](const Subject& subject) {
       return at_threshold(subject.two_zone_cell(), subject.two_zone_cell().fairest_threshold()); }},
    {"zones_given", "given threshold", at_given_threshold},
    {"zones_greatest_load", "greatest load", greatest_loads},
    {"zones_best_split", "best split", split_of_spectrum},
    {"zone_radii", "radii", zone_radii},
});
// clang-format on

}  // namespace

std::span<const TheoryModel> zone_models() { return kZoneModels; }

}  // namespace cellbed
