#pragma once

#include <optional>
#include <vector>

#include "planning/planner.h"

namespace cellbed {

struct FewestCarriers {
  std::uint32_t found = 0;
  std::uint32_t at_least = 0;     ///< Proven.
  std::vector<PlanResult> plans;  ///< One for each list of loads.
};

/// The least spectrum in which a plan for each of the `loads` blocks no more than `target`. The
/// request's own number of carriers plays no part. Empty if more than `most` would be needed.
std::optional<FewestCarriers> fewest_carriers(const Planner& planner,
                                              const std::vector<Loads>& loads, double target,
                                              std::uint32_t most, PlanRequest request);

}  // namespace cellbed
