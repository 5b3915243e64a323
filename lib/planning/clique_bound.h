#pragma once

#include "planning/conflict_rows.h"
#include "planning/problem.h"

namespace cellbed {

/// A cost that no plan can beat, since no clique can have more carriers than there are. It works on
/// a network of any size. `typical` is the cost of a good plan.
double clique_bound(const PlanningProblem& problem, const ConflictRows& rows, double typical,
                    const GoesOn& goes_on);

}  // namespace cellbed
