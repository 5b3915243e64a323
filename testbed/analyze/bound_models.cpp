#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "analysis/carried_region.h"
#include "testbed/analyze/coverage_pools.h"
#include "testbed/analyze/findings.h"
#include "testbed/analyze/lower_bound.h"
#include "testbed/analyze/models.h"
#include "testbed/render/format.h"

namespace cellbed {
namespace {

double bound_on_cliques(const Subject& subject) {
  return reward_bound(clique_pools(subject.network()), subject.options().effort).blocking;
}
double bound_on_pairs(const Subject& subject) {
  return reward_bound(subject.shared_network(), clique_pairs(subject.shared_network()),
                      subject.options().effort)
      .blocking;
}

Finding best_reward_bound(const Subject& subject) {
  const double on_cliques = bound_on_cliques(subject);
  try {
    const double on_pairs = subject.network().conflicts.empty() ? 0 : bound_on_pairs(subject);
    return on_pairs > on_cliques
               ? Finding{on_pairs, small_percent(on_pairs) + ", on pairs of cliques"}
               : share(on_cliques);
  } catch (const OutOfReach&) {
    return {on_cliques,
            small_percent(on_cliques) + "; pairs of cliques have too many states to do better"};
  }
}

Finding overlap_bound(const Subject& subject) {
  if (subject.scenario().network.layout == Layout::graph || subject.scenario().network.size() == 1)
    throw DoesNotApply("a call hears only one station");
  const double effort = subject.options().effort;
  return share(reward_bound(coverage_pools(subject.scenario(), Serving::any_heard, effort), effort)
                   .blocking);
}

Finding quick_bound(const Subject& subject) {
  const LowerBound bound = lower_bound_of(subject.unchanged_scenario());
  if (!bound.blocking) throw OutOfReach(bound.basis);
  return {*bound.blocking, fmt::format("{}, by {}", small_percent(*bound.blocking), bound.basis)};
}

Finding region_of_two_cells(const Subject& subject) {
  const LossNetwork& network = subject.shared_network();
  if (network.erlangs.size() != 2 || network.channels_per_carrier != 1)
    throw DoesNotApply("the network is not two cells that share single channels");
  const auto [outer, inner] =
      carried_region({network.erlangs[0], network.erlangs[1]}, network.carriers);
  return {{{"erlang_bound", outer}, {"achievable", inner}}};
}

// clang-format off
constexpr std::array kBoundModels = std::to_array<TheoryModel>({
    {"erlang_bound_on_cliques", "Erlang bound, maximal cliques only", [](const Subject& subject) {
       return share(erlang_bound(clique_pools(subject.network(), false), subject.options().effort)); }},
    {"erlang_bound", "Erlang bound", [](const Subject& subject) {
       return share(erlang_bound(clique_pools(subject.network()), subject.options().effort)); }},
    {"clique_reward_bound", "reward bound on cliques", [](const Subject& subject) {
       return share(bound_on_cliques(subject)); }},
    {"reward_bound", "reward bound", best_reward_bound},
    {"optimal_blocking", "optimal admission policy", [](const Subject& subject) {
       return share(optimal_blocking(subject.network(), subject.options().effort)); }},
    {"overlap_bound", "bound with overlap", overlap_bound},
    {"lower_bound", "the bound that a run states", quick_bound},
    {"carried_region", nullptr, region_of_two_cells},
});
// clang-format on

}  // namespace

std::span<const TheoryModel> bound_models() { return kBoundModels; }

}  // namespace cellbed
