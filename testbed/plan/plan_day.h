#pragma once

#include <optional>
#include <string>

#include "testbed/plan/plan_report.h"

namespace cellbed {

struct DayRequest {
  PlanRequest search;
  std::optional<Plan> old;       ///< In force before the first period.
  std::optional<double> target;  ///< If there is one, it plans in the least spectrum that meets it.
};

/// A plan for each period, each from the one before. It keeps `doing` up to date, for the search's
/// `goes_on` to show. Throws InputError if the target is out of reach.
PlanReport plan_day(const Scenario& scenario, const Planner& planner, DayRequest request,
                    std::string& doing);

/// Throws InputError if the request's last stage is out of reach.
void check_harmonisation(const Planner& planner, const PlanRequest& search);

}  // namespace cellbed
