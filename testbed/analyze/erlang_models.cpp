#include <algorithm>
#include <array>

#include <cellbed/erlang.h>
#include <fmt/core.h>

#include "base/text.h"
#include "planning/colouring.h"
#include "testbed/analyze/findings.h"
#include "testbed/analyze/models.h"
#include "testbed/render/format.h"

namespace cellbed {
namespace {

std::size_t equal_share(const Subject& subject) {
  const LossNetwork& network = subject.network();
  return network.carriers / colour(subject.scenario().network).colours *
         network.channels_per_carrier;
}

Finding equal_plan_blocking(const Subject& subject) {
  const std::size_t channels = equal_share(subject);
  const Traffic& traffic = subject.scenario().traffic;
  double lost = 0;
  for (const double load : traffic.erlangs) lost += load * erlang_b(load, channels);
  const double blocking = lost / traffic.total_erlangs();
  return {blocking,
          fmt::format("{}, with {} a cell", small_percent(blocking), counted(channels, "channel"))};
}

Finding channels_needed(const Subject& subject) {
  const std::size_t channels = channels_for(subject.busiest_load(), subject.options().target);
  return {channels, fmt::format("{} for the busiest cell, at {}", with_commas(channels),
                                percent(subject.options().target))};
}

Finding load_allowed(const Subject& subject) {
  const double erlangs = erlangs_for(equal_share(subject), subject.options().target);
  return {erlangs, fmt::format("{} Erlangs a cell, at {}", significant(erlangs),
                               percent(subject.options().target))};
}

Finding dca(const Subject& subject) {
  const Scenario& scenario = subject.scenario();
  const bool is_shared = scenario.spectrum.is_shared;
  const int rings = is_shared ? subject.reuse_distance().value_or(0) - 1 : 2;
  if (scenario.network.layout != Layout::hex || rings < 1 || rings > 3)
    throw DoesNotApply("the network is not a hex grid with a reuse distance of 2 to 4");
  const auto [timid, aggressive] = dca_estimates(
      subject.common_load(),
      subject.network().carriers * subject.network().channels_per_carrier * (is_shared ? 1 : 7),
      rings);
  return {{{"timid", timid}, {"aggressive", aggressive}},
          fmt::format("timid {}, aggressive {}{}", small_percent(timid), small_percent(aggressive),
                      is_shared ? "" : ", if groups of 7 cells pooled their channels")};
}

// clang-format off
constexpr std::array kErlangModels = std::to_array<TheoryModel>({
    {"equal_plan_blocking", "the equal plan", equal_plan_blocking},
    {"channels_needed", "channels needed", channels_needed},
    {"greatest_load", "greatest load", load_allowed},
    {"dca", "DCA estimates", dca},
});
// clang-format on

}  // namespace

std::span<const TheoryModel> erlang_models() { return kErlangModels; }

}  // namespace cellbed
