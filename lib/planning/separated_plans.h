#pragma once

#include <optional>
#include <span>

#include "planning/problem.h"

// Plans for a graph whose carriers must keep stated distances.

namespace cellbed {

/// The highest carrier in it, or 0.
std::uint32_t span_of(const Plan& plan);

/// No plan that gives each cell its demand fits in fewer carriers.
std::uint64_t least_span(const Network& network, std::span<const std::uint32_t> demands);

/// The narrowest plan that it finds for the demands. It stops at `good_enough` carriers. Empty if
/// it finds none within `most`.
std::optional<Plan> meet_demands(const Network& network, std::span<const std::uint32_t> demands,
                                 std::uint64_t good_enough, std::uint32_t most, double effort,
                                 const GoesOn& goes_on);

/// The plan that blocks the fewest calls, of those that it finds. It stops at a cost of
/// `good_enough`.
Plan plan_with_separations(const Network& network, const PlanningProblem& problem,
                           double good_enough, double effort, const GoesOn& goes_on);

}  // namespace cellbed
