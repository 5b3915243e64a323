#pragma once

#include <memory>

#include "protocol/node.h"
#include "testbed/stages/stage.h"

namespace cellbed {

/// Puts another node in the place of one of ours, as the checker's own tests do.
using Substitute = std::function<std::unique_ptr<Node>(NodeId, std::unique_ptr<Node> ours)>;

/// Runs the scenario in the simulator, under the observer.
Outcome simulate(const Scenario& scenario, const Plan& plan, const Watcher& watcher = {},
                 const Substitute& substitute = {});

/// For callers that keep only figures and broken rules, to whom half a run could pass for a whole
/// one. Throws std::runtime_error if it ends with no verdict.
Outcome simulate_whole(const Scenario& scenario, const Plan& plan, const Watcher& watcher,
                       const Substitute& substitute = {});

}  // namespace cellbed
