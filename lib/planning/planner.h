#pragma once

#include <optional>
#include <vector>

#include "analysis/listed_sets.h"
#include "model/scenario.h"
#include "planning/colouring.h"
#include "planning/conflict_rows.h"
#include "planning/local_search.h"

namespace cellbed {

/// The stages that bring a new plan closer to the old. Each starts from the one before.
enum class Harmonisation : std::uint8_t { none, matching, cells, swaps, optimal };
template <>
inline constexpr auto kNames<Harmonisation> = names("none", "matching", "cells", "swaps",
                                                    "optimal");

struct PlanRequest {
  PlanMethod method{};
  Spectrum spectrum;
  std::uint32_t min_carriers = 0;

  std::optional<Harmonisation> last_stage;  ///< Empty: the method's own.
  std::optional<std::size_t> max_changes;

  double effort = 1;       ///< Scales every budget.
  double good_enough = 0;  ///< A blocking at which the search may stop.
  bool wants_bound = true;
  GoesOn goes_on = [] { return true; };

  static PlanRequest of(const Scenario& scenario) {
    return {scenario.policy.method, scenario.spectrum, scenario.policy.min_carriers};
  }
};

struct PlanResult {
  Plan plan;
  double blocking = 0;
  double lower_bound = 0;  ///< On the blocking of any plan.

  Changes changes;
  /// The avoidable changes of the plan that was made afresh, after each stage that it went through.
  std::vector<std::size_t> avoidable_by_stage;
  bool is_harmonised_optimally = false;  ///< The last stage is `optimal`, and proved it.
};

/// AFA and TRFA on one network. The same request gives the same plan on every machine.
class Planner {
 public:
  explicit Planner(const Network& network);

  /// Whether the method `exact`, and the stage `optimal`, are within reach.
  bool can_plan_exactly() const { return listed_.has_value(); }
  bool can_harmonise_optimally(const Spectrum& spectrum) const;

  /// If so, it has only the method `best`, and harmonises nothing.
  bool has_separations() const { return separated_.has_value(); }

  /// AFA.
  PlanResult plan(const Loads& loads, const PlanRequest& request) const;

  /// TRFA.
  PlanResult replan(const Loads& loads, const Plan& old, const PlanRequest& request) const;

  /// A quick bound, with no plan. `typical` is a blocking near which it should be precise.
  double rough_bound(const Loads& loads, const Spectrum& spectrum, double typical) const;

  /// Past this, the method `exact` is refused.
  static constexpr std::size_t kMostExactSets = 5000;

  /// And past this, the stage `optimal`.
  static constexpr std::size_t kMostCellsTimesCarriers = 600;

 private:
  PlanResult plan_afresh(const PlanningProblem& problem, const PlanRequest& request) const;
  void assess(const PlanningProblem& problem, const PlanRequest& request, PlanResult& result) const;
  PlanResult search(const PlanningProblem& problem, const PlanRequest& request) const;
  void harmonise(const PlanningProblem& problem, const Plan& old, const PlanRequest& request,
                 PlanResult& result) const;
  Plan improve_old(const PlanningProblem& problem, const Continuity& continuity,
                   const PlanRequest& request) const;
  std::uint64_t search_steps(const PlanRequest& request) const;

  std::optional<Network> separated_;  ///< If it has separations.
  Conflicts conflicts_;
  Colouring colouring_;
  ConflictRows rows_;
  std::optional<Subnetwork> whole_;  ///< If the network is small enough.
  std::optional<ListedSets> listed_;
};

}  // namespace cellbed
