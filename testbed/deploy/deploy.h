#pragma once

#include "testbed/deploy/deployment.h"
#include "testbed/invocation/invocation.h"

namespace cellbed {

/// `cellbed deploy`.
ExitStatus write_deployment(const Invocation& invocation, const ScenarioSource& source,
                            const DeployOptions& given);

}  // namespace cellbed
