#pragma once

#include "testbed/invocation/invocation.h"

namespace cellbed {

/// `cellbed sweep`. What is varied is as in --vary.
ExitStatus run_sweep(const Invocation& invocation, const ScenarioSource& source,
                     const std::vector<std::string>& varied);

}  // namespace cellbed
