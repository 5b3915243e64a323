#include "testbed/trials/policy_draw.h"

#include <utility>

#include <fmt/core.h>

#include "base/random.h"
#include "planning/first_plan.h"

namespace cellbed {
namespace {

using Combinations = std::vector<std::vector<std::string>>;

Combinations crossed_with(const Combinations& earlier, std::string_view key,
                          std::span<const std::string_view> values) {
  Combinations all;
  for (const std::vector<std::string>& combination : earlier) {
    for (const std::string_view value : values)
      all.emplace_back(combination).push_back(fmt::format("policy.{}={}", key, value));
  }
  return all;
}

bool can_meet_faults(ScenarioSource source, const std::vector<std::string>& assignments) {
  for (const std::string& assignment : assignments) source.overrides.push_back({assignment});
  try {
    const LoadedScenario loaded = load_scenario(source);
    check_policies(loaded);
    return !is_ideal(loaded.scenario.policy.channels);
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

PolicyDraw::PolicyDraw(const ScenarioSource& source) {
  Combinations all = crossed_with({{}}, "channels", kNames<ChannelPolicy>);
  all = crossed_with(all, "plan", kNames<PlanPolicy>);
  all = crossed_with(all, "zones", kNames<ZonePolicy>);
  std::erase_if(all,
                [&](const auto& combination) { return !can_meet_faults(source, combination); });

  // Any station policy goes with any of those.
  std::vector<std::string_view> stations;
  for (const StationPolicy& policy : station_policies()) stations.push_back(policy.name);
  combinations_ = crossed_with(all, "station", stations);

  // So that a few seeds are a fair sample.
  Random random(1, Stream::policies);
  for (std::size_t i = 1; i < size(); ++i)
    std::swap(combinations_[i], combinations_[random.below(i + 1)]);
}

}  // namespace cellbed
