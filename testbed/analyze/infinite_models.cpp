#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "testbed/analyze/findings.h"
#include "testbed/analyze/models.h"
#include "testbed/render/format.h"

namespace cellbed {
namespace {

Finding of_split(SplitScheme (*scheme)(const InfiniteNetwork&), const InfiniteNetwork& network) {
  const SplitScheme best = scheme(network);
  const Finding finding = by_zone(best.blocking, network.inner_share);
  return network.inner_share == 0 ? finding : with_split(finding, best.channels);
}

template <std::size_t OnStrip, std::size_t OnGrid>
Finding symmetric_bound(const Subject& subject) {
  const InfiniteNetwork network = subject.infinite();
  const std::size_t cells = network.lattice == Lattice::strip ? OnStrip : OnGrid;
  const auto [blocking, y] = reward_bound(network, cells, subject.options().effort);
  return {{{"blocking", blocking}, {"cells", cells}, {"y", y}},
          fmt::format("{}, on {} cells with y = {:.3f}", small_percent(blocking), cells, y)};
}

Finding strip_asymptotes(const Subject& subject) {
  const auto [least, fair, packing] = asymptotes(subject.strip());
  return {{{"least", least}, {"least_fair", fair}, {"packing", packing}},
          fmt::format("at least {}, or {} if fair; packing {}", small_percent(least),
                      small_percent(fair), small_percent(packing))};
}

// clang-format off
constexpr std::array kInfiniteModels = std::to_array<TheoryModel>({
    {"infinite_erlang_bound", "Erlang bound", [](const Subject& subject) {
       return share(erlang_bound(subject.infinite())); }},
    {"infinite_one_clique", "reward bound, one clique", symmetric_bound<2, 3>},
    {"infinite_two_cliques", "reward bound, two cliques", symmetric_bound<3, 4>},
    {"infinite_more_cliques", "reward bound, more cliques", symmetric_bound<4, 7>},
    {"infinite_mp", "maximum packing", [](const Subject& subject) {
       return by_zone(exact_packing(subject.strip()), subject.strip().inner_share); }},
    {"infinite_fixed_point", "its Erlang fixed point", [](const Subject& subject) {
       return by_zone(erlang_fixed_point(subject.strip()), subject.strip().inner_share); }},
    {"infinite_fixed", "best fixed assignment", [](const Subject& subject) {
       return of_split(best_fixed_split, subject.infinite()); }},
    {"infinite_borrowing", "sharing within a cell", [](const Subject& subject) {
       return of_split(best_split_with_borrowing, subject.with_varying_reuse(subject.infinite())); }},
    {"infinite_layers", "packing the outer layer", [](const Subject& subject) {
       return of_split(best_split_into_layers, subject.with_varying_reuse(subject.strip())); }},
    {"infinite_asymptotes", "with an endless spectrum", strip_asymptotes},
});
// clang-format on

}  // namespace

std::span<const TheoryModel> infinite_models() { return kInfiniteModels; }

}  // namespace cellbed
