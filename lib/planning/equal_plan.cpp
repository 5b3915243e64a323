#include "planning/equal_plan.h"

#include <fmt/format.h>

#include "analysis/cliques.h"
#include "planning/separated_plans.h"

namespace cellbed {
namespace {

constexpr double kEffortForEachShare = 0.02;

/// The greatest share for which a short search finds room.
Plan equal_shares_apart(const LoadedScenario& loaded, std::uint32_t most) {
  const Network& network = loaded.scenario.network;
  const std::uint32_t carriers = loaded.scenario.spectrum.carriers;
  std::optional<Plan> best;
  for (std::uint32_t least = 1; least <= most;) {
    const std::vector<std::uint32_t> shares(network.size(), (least + most) / 2);
    auto plan = least_span(network, shares) > carriers
                    ? std::nullopt
                    : meet_demands(network, shares, carriers, carriers, kEffortForEachShare,
                                   [] { return true; });
    plan ? least = shares[0] + 1 : most = shares[0] - 1;
    if (plan) best = std::move(plan);
  }
  if (!best)
    loaded.refuse("spectrum", "carriers",
                  "too few to give each cell one, at the separations in network.file");
  return std::move(*best);
}

}  // namespace

EqualPlan make_equal_plan(const LoadedScenario& loaded) {
  const Scenario& scenario = loaded.scenario;
  EqualPlan plan{{}, colour(scenario.network)};
  const std::size_t share = scenario.spectrum.carriers / plan.groups.colours;
  if (!scenario.network.separations.empty())
    return {equal_shares_apart(loaded, static_cast<std::uint32_t>(share)), plan.groups};
  if (share == 0) {
    refuse_crowded_clique(loaded, Loads(scenario.network.size(), 1), 1);
    std::vector<CellId> left_out;
    for (std::size_t i = 0; i < scenario.network.size(); ++i) {
      if (plan.groups.colour_of[i] >= scenario.spectrum.carriers)
        left_out.push_back(id_at<CellId>(i));
    }
    loaded.refuse("spectrum", "carriers",
                  fmt::format("too few: the best equal plan found needs {} to give each "
                              "cell one, so {} would have none; add carriers, or allow more reuse",
                              plan.groups.colours, name_cells(left_out)));
  }
  for (const std::size_t group : plan.groups.colour_of) {
    std::vector<Carrier>& own = plan.carriers.emplace_back();
    for (std::size_t i = 0; i < share; ++i) own.push_back(id_at<Carrier>(group * share + i));
  }
  return plan;
}

void refuse_crowded_clique(const LoadedScenario& loaded, const Loads& loads, std::size_t each) {
  Clique largest;
  for (Clique& clique : maximal_cliques(Conflicts(loaded.scenario.network)).found) {
    std::erase_if(clique, [&](CellId cell) { return loads[index_of(cell)] == 0; });
    if (clique.size() > largest.size()) largest = std::move(clique);
  }
  const std::uint32_t carriers = loaded.scenario.spectrum.carriers;
  if (largest.size() < 2 || largest.size() * each <= carriers) return;
  loaded.refuse(
      "spectrum", "carriers",
      fmt::format("too few: {} conflict with each other, and need {} to have {} each; add "
                  "carriers, or allow more reuse",
                  name_cells(largest), largest.size() * each,
                  each == 1 ? "one" : fmt::to_string(each)));
}

}  // namespace cellbed
