#pragma once

#include <vector>

#include "model/geometry/conflicts.h"

namespace cellbed {

/// Cells no two of which can share a carrier, in order.
using Clique = std::vector<CellId>;

struct Cliques {
  std::vector<Clique> found;
  bool are_all = true;  ///< False if the graph has too many, and the search was cut short.
};

/// The maximal cliques of the conflicts between pairs. A cell with no rival is one by itself.
Cliques maximal_cliques(const Conflicts& conflicts);

/// Maximal cliques that between them hold every cell and every pair of rivals. They are all that
/// there are, unless those are many more than the cells.
std::vector<Clique> covering_cliques(const Conflicts& conflicts, double effort = 1);

}  // namespace cellbed
