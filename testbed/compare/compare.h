#pragma once

#include "testbed/invocation/invocation.h"

namespace cellbed {

/// `cellbed compare`.
ExitStatus compare_runs(const Invocation& invocation, const std::vector<std::string>& folders);

}  // namespace cellbed
