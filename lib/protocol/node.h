#pragma once

#include <cstdint>

#include "protocol/actions.h"
#include "protocol/input.h"
#include "protocol/status.h"

namespace cellbed {

/// A station, the controller or the mobiles: a state machine with no socket, clock or thread.
class Node {
 public:
  virtual ~Node() = default;

  /// Takes one input, and adds what it wants done to `actions`. Only this changes a node, and a
  /// job that it has started.
  virtual void step(const Input& input, Actions& actions) = 0;

  /// The scenario's fingerprint, or 0 until the node knows it.
  virtual std::uint64_t scenario() const { return 0; }

  /// `now` is on the protocol clock.
  virtual NodeStatus status(Time now) const = 0;
};

}  // namespace cellbed
