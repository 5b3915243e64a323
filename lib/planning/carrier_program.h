#pragma once

#include <optional>

#include "planning/conflict_rows.h"
#include "planning/problem.h"

namespace cellbed {

/// Integer programs with a variable for each carrier of each cell, which only small networks allow.
class CarrierProgram {
 public:
  struct Result {
    Plan plan;
    bool is_optimal = false;
  };

  /// All must outlive it.
  CarrierProgram(const PlanningProblem& problem, const ConflictRows& rows, const Plan& old,
                 const GoesOn& goes_on)
      : problem_(problem), rows_(rows), old_(old), goes_on_(goes_on) {}

  /// Tzifa's problem B: the plan closest to the old that gives each cell as many carriers as
  /// `plan`.
  Result harmonise(const Plan& plan, std::uint64_t most_nodes) const;

  /// The best plan within so many changes of the old. `start` is one that is within them.
  Result best_within(std::size_t max_changes, const Plan& start, std::uint64_t most_nodes) const;

 private:
  /// Adds a column's cost to the result, and its rows beside those of the conflicts to the terms.
  using Describe = std::function<double(CellId, bool was_held, std::vector<LinearProgram::Term>&)>;

  std::optional<Result> solve(LinearProgram& program, const Describe& describe,
                              std::uint64_t most_nodes) const;

  const PlanningProblem& problem_;
  const ConflictRows& rows_;
  const Plan& old_;
  const GoesOn& goes_on_;
};

}  // namespace cellbed
