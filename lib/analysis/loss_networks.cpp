#include "analysis/loss_networks.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "analysis/subnetwork.h"
#include "base/text.h"

namespace cellbed {

Conflicts conflicts_of(const LossNetwork& network) {
  if (network.channels_per_carrier == 0 || !std::ranges::all_of(network.erlangs, [](double load) {
        return load >= 0 && std::isfinite(load);
      }))
    throw std::invalid_argument(
        "loads must be finite and not negative, and a carrier must have a channel");
  Network cells{.cells = std::vector<Cell>(network.erlangs.size())};
  for (CellList set : network.conflicts) {
    std::ranges::sort(set);
    if (set.size() < 2 || set.back() >= cells.size() ||
        std::ranges::adjacent_find(set) != set.end())
      throw std::invalid_argument(
          "a conflict set must have two or more different cells, counted from 0");
    ConflictSet& members = cells.conflicts.emplace_back();
    for (const std::size_t cell : set) members.push_back(id_at<CellId>(cell));
  }
  normalise(cells.conflicts);
  return Conflicts(cells);
}

std::vector<SmallSet> independent_sets(const LossNetwork& network) {
  constexpr std::size_t kMostSets = 2000;
  const Conflicts conflicts = conflicts_of(network);
  if (conflicts.size() > SmallSet::kCapacity)
    throw OutOfReach(fmt::format(
        "it needs the independent sets, which are listed for up to {} cells", SmallSet::kCapacity));
  Budget budget(1000 * kMostSets);
  if (auto sets = Subnetwork::whole(conflicts).maximal_sets(kMostSets, budget))
    return std::move(*sets);
  throw OutOfReach(fmt::format("it needs the maximal independent sets, and there are over {}",
                               with_commas(kMostSets)));
}

LossNetwork part_of(const LossNetwork& network, const Conflicts& conflicts, const CellList& cells) {
  LossNetwork part{{}, {}, network.carriers, network.channels_per_carrier};
  std::map<CellId, std::size_t> place;
  for (const std::size_t cell : cells) {
    if (cell >= conflicts.size() || !place.emplace(id_at<CellId>(cell), place.size()).second)
      throw std::invalid_argument("a subnetwork must have different cells, counted from 0");
    part.erlangs.push_back(network.erlangs[cell]);
  }
  const auto add = [&](CellId cell, std::span<const CellId> others) {
    if (!std::ranges::all_of(others,
                             [&](CellId other) { return other > cell && place.contains(other); }))
      return;
    CellList& set = part.conflicts.emplace_back(1, place[cell]);
    for (const CellId other : others) set.push_back(place[other]);
  };
  for (const std::size_t index : cells) {
    const auto cell = id_at<CellId>(index);
    for (const CellId& rival : conflicts.rivals(cell)) add(cell, {&rival, 1});
    for (const ConflictSet& others : conflicts.groups(cell)) add(cell, others);
  }
  return part;
}

std::vector<CellList> components_of(const Conflicts& conflicts) {
  std::vector<CellList> components;
  std::vector<bool> is_placed(conflicts.size());
  for (const CellId first : IdRange<CellId>{conflicts.size()}) {
    if (is_placed[index_of(first)]) continue;
    CellList& cells = components.emplace_back();
    for (const CellId cell : conflicts.around(first, conflicts.size())) {
      is_placed[index_of(cell)] = true;
      cells.push_back(index_of(cell));
    }
  }
  return components;
}

Blocking weighted(std::vector<double> by_cell, std::span<const double> erlangs) {
  double lost = 0;
  double offered = 0;
  for (std::size_t i = 0; i < by_cell.size(); ++i) {
    lost += erlangs[i] * by_cell[i];
    offered += erlangs[i];
  }
  return {std::move(by_cell), offered > 0 ? lost / offered : 0};
}

}  // namespace cellbed
