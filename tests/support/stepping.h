#pragma once

#include <utility>

#include "protocol/node.h"

namespace cellbed::test {

/// What the node does about one input.
inline Actions step(Node& node, Input::What what, Time now = {}) {
  Actions actions;
  node.step({{now, now}, std::move(what)}, actions);
  return actions;
}

}  // namespace cellbed::test
