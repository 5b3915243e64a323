#pragma once

#include "testbed/invocation/invocation.h"

namespace cellbed {

/// `cellbed validate`: says what the scenario means.
ExitStatus validate_scenario(const Invocation& invocation, const ScenarioSource& source);

}  // namespace cellbed
