#include "controller/equal_plan.h"

#include <fmt/core.h>

namespace cellbed {

EqualPlan make_equal_plan(const LoadedScenario& loaded) {
  const Scenario& scenario = loaded.scenario;
  EqualPlan plan{{}, colour(scenario.network)};
  const std::size_t share = scenario.spectrum.carriers / plan.groups.colours;
  if (share == 0) {
    loaded.refuse("spectrum", "carriers",
                  fmt::format("{} are too few: the best equal plan found needs {} to give each "
                              "cell one; add carriers, or allow more reuse",
                              scenario.spectrum.carriers, plan.groups.colours));
  }
  for (const std::size_t group : plan.groups.colour_of) {
    std::vector<Carrier>& own = plan.carriers.emplace_back();
    for (std::size_t i = 0; i < share; ++i) own.push_back(id_at<Carrier>(group * share + i));
  }
  return plan;
}

}  // namespace cellbed
