#pragma once

#include <algorithm>
#include <set>

#include "base/random.h"
#include "model/geometry/network.h"

namespace cellbed::test {

/// Mostly pairs, with some sets of three and four.
inline Network random_hypergraph(std::size_t cells, Random& random) {
  Network network{.cells = std::vector<Cell>(cells)};
  for (std::size_t left = cells + random.below(cells + 1); left > 0; --left) {
    const std::size_t size = std::min(cells, random.chance(0.6) ? 2 : 3 + random.below(2));
    std::set<CellId> set;
    while (set.size() < size) set.insert(id_at<CellId>(random.below(cells)));
    network.conflicts.emplace_back(set.begin(), set.end());
  }
  normalise(network.conflicts);
  return network;
}

inline unsigned bits_of(const std::vector<CellId>& cells) {
  unsigned bits = 0;
  for (const CellId cell : cells) bits |= 1U << index_of(cell);
  return bits;
}

inline bool is_independent(unsigned bits, const Network& network) {
  return std::ranges::none_of(network.conflicts,
                              [&](const ConflictSet& set) { return (bits_of(set) & ~bits) == 0; });
}

}  // namespace cellbed::test
