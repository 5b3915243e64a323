#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cellbed {

/// The limits that a scenario sets to one figure of its result. Both are inclusive.
struct Expectation {
  std::vector<std::string> path;  ///< Keys of the result. A number picks a list's item, from 1.
  std::optional<double> min;
  std::optional<double> max;
};

}  // namespace cellbed
