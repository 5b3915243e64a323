#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/problems.h"
#include "model/geometry/network.h"

namespace cellbed {

struct DimacsGraph {
  Network network;  ///< With no cells after a mistake in the first line.
  bool has_demands = false;
  std::vector<std::string> notes;
};

/// Reads a DIMACS `.col` file. A cell with no stated demand needs one carrier.
DimacsGraph read_dimacs(std::string_view text, const std::string& source, Problems& problems);

}  // namespace cellbed
