#pragma once

#include <optional>
#include <vector>

#include "analysis/subnetwork.h"
#include "planning/cost_rows.h"

namespace cellbed {

/// Planning as a choice of how many carriers each independent set gets, on a network that is small
/// enough to be a Subnetwork.
class SetProgram {
 public:
  struct Result {
    std::optional<Plan> plan;
    double bound = 0;  ///< On the cost of any plan.
  };

  /// `start` is a good plan. Both references must outlive it.
  SetProgram(const PlanningProblem& problem, const Subnetwork& network, const Plan& start,
             GoesOn goes_on);

  /// The integer program over all the maximal sets.
  Result solve_exactly(const std::vector<SmallSet>& sets, std::uint64_t most_nodes);

  /// The bound if carriers could be split, with sets generated on demand.
  double bound(Budget& budget);

  /// Gives whole carriers to the sets that the split solution favours, and solves again for the
  /// rest, until none is left. Empty if the budget runs out.
  std::optional<Plan> dive(Budget& budget);

 private:
  struct Split {
    std::vector<std::pair<double, SmallSet>> shares;  ///< The largest first.
    double bound = 0;
  };

  Split split_the_rest(const std::vector<SmallSet>& kept, Budget& budget);
  std::size_t add_set(SmallSet set, const CostRows& costs, std::size_t spectrum_row,
                      LinearProgram& program) const;
  std::vector<SmallSet> sets_of(const Plan& plan) const;
  Plan plan_of(const std::vector<SmallSet>& sets) const;

  const PlanningProblem& problem_;
  const Subnetwork& network_;
  double typical_;
  GoesOn goes_on_;
  std::vector<SmallSet> pool_;  ///< Sets that have been of use, the latest last.
};

}  // namespace cellbed
