#pragma once

// Everything that can happen to a node.

#include <cstdint>
#include <utility>
#include <variant>
#include <vector>

#include "protocol/messages.h"
#include "protocol/plans.h"
#include "protocol/records.h"
#include "protocol/steering.h"

namespace cellbed {

/// A node has one timer on each clock. In the simulator the two clocks are one.
enum class Clock : std::uint8_t {
  scenario,  ///< Traffic and faults. A live run speeds it up, and lockstep moves it by hand.
  protocol,  ///< Time-outs. Real time in a live run.
};

template <class T>
struct ByClock {
  T scenario;
  T protocol;

  T& operator[](Clock clock) { return clock == Clock::scenario ? scenario : protocol; }
  const T& operator[](Clock clock) const { return clock == Clock::scenario ? scenario : protocol; }
};

using Now = ByClock<Time>;

/// A node's first input, with what its earlier lives have stored.
struct Start {
  std::vector<Record> stored;
};

/// Its last, unless it is killed.
struct Stop {};

/// Messages on a link arrive in order. One is lost only if the link is down or goes down.
struct Received {
  Received(NodeId sender, Message&& body) : from(sender), message(std::move(body)) {}

  NodeId from{};
  Message message;
};

struct LinkUp {
  NodeId peer{};
};

struct LinkDown {
  NodeId peer{};
};

struct TimerDue {
  Clock clock{};
};

struct JobDone {};

struct Input {
  /// The last two are an operator's requests. A node that gives no reply to one has refused it.
  using What = std::variant<Start, Stop, Received, LinkUp, LinkDown, TimerDue, JobDone,
                            PlansRequest, Steering>;

  Now now;
  What what;
};

}  // namespace cellbed
