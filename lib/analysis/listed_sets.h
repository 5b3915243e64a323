#pragma once

#include <optional>
#include <vector>

#include "analysis/subnetwork.h"

namespace cellbed {

/// Past this, an integer program over all the sets takes too long for a call to wait.
inline constexpr std::size_t kMostListedSets = 1000;

/// A whole network, with all its maximal independent sets.
struct ListedSets {
  Subnetwork network;
  std::vector<SmallSet> sets;
};

/// Empty if there are too many.
inline std::optional<ListedSets> list_sets(const Conflicts& conflicts,
                                           std::size_t most = kMostListedSets) {
  if (conflicts.size() > SmallSet::kCapacity) return std::nullopt;
  Subnetwork network = Subnetwork::whole(conflicts);
  Budget budget(1000 * most);
  auto sets = network.maximal_sets(most, budget);
  if (!sets) return std::nullopt;
  return ListedSets{std::move(network), std::move(*sets)};
}

}  // namespace cellbed
