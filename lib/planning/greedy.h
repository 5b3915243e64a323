#pragma once

#include "planning/colouring.h"
#include "planning/problem.h"

// Tzifa's section 3: each carrier in turn goes to the cells that it helps most.

namespace cellbed {

/// Solves problem A for each carrier. On a large network that has a budget, and may fall short.
Plan plan_greedily(const PlanningProblem& problem, const GoesOn& goes_on);

/// Chooses only among the groups of a colouring.
Plan plan_by_colouring(const PlanningProblem& problem, const Colouring& groups);

/// Ours, and the quickest: cell by cell, the one that gains most takes its lowest free carrier.
Plan fill(const PlanningProblem& problem, const Plan& start);

}  // namespace cellbed
