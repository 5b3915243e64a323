#pragma once

#include "testbed/invocation/invocation.h"
#include "testbed/plan/plan_options.h"

namespace cellbed {

/// `cellbed plan`.
ExitStatus plan_scenario(const Invocation& invocation, const ScenarioSource& source,
                         const PlanOptions& options);

}  // namespace cellbed
