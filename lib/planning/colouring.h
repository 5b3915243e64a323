#pragma once

#include <cstddef>
#include <vector>

#include "model/geometry/network.h"

namespace cellbed {

/// Groups of cells, in none of which a whole conflict set lies. A group can share carriers.
struct Colouring {
  std::vector<std::size_t> colour_of;  ///< In cell order, from 0.
  std::size_t colours = 0;
  bool is_regular = false;  ///< The same cluster repeats across the grid.
};

/// Uses as few colours as a bounded, deterministic search finds. A regular pattern wins a tie.
Colouring colour(const Network& network);

}  // namespace cellbed
