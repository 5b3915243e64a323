#pragma once

#include <span>
#include <vector>

#include <cellbed/loss_network.h>

#include "analysis/small_set.h"
#include "model/geometry/conflicts.h"
#include "model/traffic.h"

// What the models of a LossNetwork share.

namespace cellbed {

using CellList = std::vector<std::size_t>;

/// Throws std::invalid_argument if it is malformed.
Conflicts conflicts_of(const LossNetwork& network);

inline std::size_t channels_of(const LossNetwork& network) {
  return network.carriers * network.channels_per_carrier;
}

/// All the maximal ones. Throws OutOfReach if they are too many.
std::vector<SmallSet> independent_sets(const LossNetwork& network);

/// The `cells`, in that order, with the conflict sets that lie wholly among them.
LossNetwork part_of(const LossNetwork& network, const Conflicts& conflicts, const CellList& cells);

/// The groups of cells that chains of conflicts join.
std::vector<CellList> components_of(const Conflicts& conflicts);

Blocking weighted(std::vector<double> by_cell, std::span<const double> erlangs);

}  // namespace cellbed
