#pragma once

#include <optional>
#include <span>
#include <vector>

#include "testbed/observer/statistics.h"
#include "testbed/render/line_plot.h"
#include "testbed/run_folder/action.h"

namespace cellbed {

/// What a run's blocking is held against. Both are of the scenario as it is written.
struct Yardsticks {
  Yardsticks(const Scenario& scenario, const Plan& first_plan, std::optional<double> lower_bound);

  std::optional<double> bound;

  /// For each period, what the first plan blocks if every call stays with its own station. Empty
  /// where Erlang B does not say.
  std::vector<double> fixed;
};

/// Blocking, load, handoffs and set-up time over the run, for its report and its dashboard alike.
std::vector<LinePlot> run_charts(const Scenario& scenario, const Figures& figures,
                                 const Yardsticks& yardsticks, std::span<const Action> actions);

}  // namespace cellbed
