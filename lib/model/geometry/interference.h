#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "model/geometry/network.h"

namespace cellbed {

/// A station at distance d adds d to the power of minus `exponent`, and no cell may get more than
/// `limit` from those that use its carrier.
struct Interference {
  double exponent = 0;
  double limit = 0;
  double range = 0;  ///< Stations further away than this add nothing.
};

using Distance = std::function<double(CellId, CellId)>;

/// The smallest sets of cells in which one gets too much. Empty if there are too many to list.
std::optional<std::vector<ConflictSet>> conflicts_from(const Interference& interference,
                                                       std::size_t cells, const Distance& distance);

}  // namespace cellbed
