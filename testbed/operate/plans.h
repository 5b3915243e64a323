#pragma once

#include <optional>

#include "runtime/live/inspector.h"
#include "testbed/invocation/invocation.h"

namespace cellbed {

struct PlansOptions {
  bool replans = false;
  std::optional<std::uint32_t> show;
  std::optional<std::uint32_t> restore;
};

/// `cellbed plans`: an operator's view of a running controller.
ExitStatus operate_plans(const Invocation& invocation, Inspector controller,
                         const PlansOptions& options);

}  // namespace cellbed
