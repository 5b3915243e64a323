#pragma once

// Everything that a node can do.

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "protocol/event.h"
#include "protocol/input.h"

namespace cellbed {

struct Send {
  /// Lets a list build the message in place.
  template <class Body>
  Send(NodeId receiver, Body&& body) : to(receiver), message(std::forward<Body>(body)) {}

  NodeId to{};
  Message message;
};

/// Keep a link to the peer up from now on.
struct Dial {
  NodeId peer{};
  std::string address;
};

/// Replaces the clock's timer. `kNever` cancels it.
struct SetTimer {
  Clock clock{};
  Time due{};
};

/// A long computation, which ends in a JobDone. Live, it runs on another thread, so until then the
/// node must leave alone all that it reads or writes, and start no other.
using Job = std::function<void()>;

using OperatorReply = std::variant<PlansReply, SteerReply>;

/// The node has done its work, or with an error cannot go on as it was configured.
struct Exit {
  std::optional<std::string> error;
};

/// What one step asks for. The driver carries it out in this order, so a node that is killed has
/// never acted on something that it had not stored and recorded.
struct Actions {
  std::vector<Record> writes;  ///< Those of one step are kept or lost together.
  std::vector<Event> events;
  std::vector<Send> sends;
  std::vector<Dial> dials;
  std::vector<SetTimer> timers;
  Job job;
  std::optional<OperatorReply> reply;
  std::optional<Exit> exit;

  bool empty() const {
    return sends.empty() && events.empty() && timers.empty() && writes.empty() && dials.empty() &&
           !job && !reply && !exit;
  }
};

}  // namespace cellbed
