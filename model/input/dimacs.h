#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/geometry/network.h"
#include "model/input/problems.h"

namespace cellbed {

struct DimacsGraph {
  std::size_t cells = 0;
  std::vector<ConflictSet> conflicts;
  bool has_demands = false;
};

/// Reads a DIMACS `.col` file. Separations above 1 are refused, since no policy honours them.
DimacsGraph read_dimacs(std::string_view text, const std::string& source, Problems& problems);

}  // namespace cellbed
