#pragma once

#include "runtime/live/inspector.h"
#include "testbed/invocation/invocation.h"

namespace cellbed {

/// `cellbed status`.
ExitStatus show_status(const Invocation& invocation, Inspector node, bool needs_ready);

/// `cellbed finish`.
ExitStatus finish_traffic(const Invocation& invocation, Inspector mobiles);

}  // namespace cellbed
