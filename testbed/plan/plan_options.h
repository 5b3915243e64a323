#pragma once

#include <optional>
#include <string>

namespace cellbed {

/// As the flags of `cellbed plan`. An empty name is the default.
struct PlanOptions {
  std::string method;
  std::string harmonise;
  std::string from;
  std::optional<std::size_t> from_period;
  std::optional<std::size_t> max_changes;
  double effort = 1;
  bool wants_fewest = false;
  std::optional<double> target;
};

}  // namespace cellbed
