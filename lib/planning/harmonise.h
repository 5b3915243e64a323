#pragma once

#include "planning/problem.h"

// Each of these brings `plan` closer to `old`, and leaves every cell as many carriers as it had.

namespace cellbed {

/// Tzifa's first sub-phase: renumbers the carriers across the whole network.
Plan harmonise_by_matching(
    const PlanningProblem& problem, const Plan& old, const Plan& plan,
    const GoesOn& goes_on = [] { return true; });

/// The second, with its slips corrected: cells take back old carriers that are free for them.
Plan harmonise_by_cells(const PlanningProblem& problem, const Plan& old, const Plan& plan);

/// Ours: swaps two carriers throughout a group of cells that conflicts join, a Kempe chain.
Plan harmonise_by_swaps(const PlanningProblem& problem, const Plan& old, const Plan& plan,
                        std::uint64_t steps, const GoesOn& goes_on);

}  // namespace cellbed
