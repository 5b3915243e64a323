#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "model/ids.h"
#include "model/protocol/event.h"
#include "model/protocol/messages.h"
#include "model/protocol/outbox.h"
#include "model/protocol/plans.h"
#include "model/protocol/status.h"
#include "model/protocol/steering.h"
#include "model/time.h"
#include "model/util/tray.h"

namespace cellbed {

/// A node has one timer on each clock. In the simulator the two clocks are one.
enum class Clock : std::uint8_t {
  scenario,  ///< Traffic and faults. A live run speeds it up, and lockstep moves it by hand.
  protocol,  ///< Time-outs. Real time in a live run.
};

/// What nodes have asked of their runtime. The runtime carries out writes and events before it
/// lets any message go, so a node that is killed has never acted on something unrecorded.
struct Effects {
  struct Write {
    NodeId node{};
    Message record;
    std::uint32_t key = 0;
  };
  struct Job {
    NodeId node{};
    std::function<void()> work;
  };
  struct Dial {
    NodeId node{};
    NodeId peer{};
    std::string address;
  };
  struct Timer {
    NodeId node{};
    Clock clock{};
    Time due{};
  };
  struct Exit {
    NodeId node{};
    std::optional<std::string> error;
  };

  std::vector<Write> writes;
  Tray<Event> events;
  Outbox messages;
  std::vector<Dial> dials;
  Tray<Timer> timers;
  std::vector<Job> jobs;
  std::vector<Exit> exits;

  void clear() {
    writes.clear();
    events.clear();
    messages.clear();
    dials.clear();
    timers.clear();
    jobs.clear();
    exits.clear();
  }
};

/// All that a node can see of the world and do to it. The runtime reuses one for every input, so
/// its lists soon stop allocating.
class Context {
 public:
  // For nodes.

  Time now(Clock clock) const { return clock == Clock::scenario ? scenario_now_ : protocol_now_; }

  /// Messages on a link arrive in order. One is lost only if the link is down or goes down.
  template <class Body>
  [[gnu::always_inline]] void send(NodeId to, Body&& body) {
    effects_.messages.add(self_, to, std::forward<Body>(body));
    ++sent_;
  }

  [[gnu::always_inline]] void record(const Event& event) {
    Event& stamped = effects_.events.add() = event;
    stamped.node = self_;
    stamped.from = from_;
    stamped.message = handling_;
    stamped.sent = std::exchange(sent_, 0);
    stamped.time = scenario_now_;
    stamped.clock = protocol_now_;
  }

  /// Keeps a message across restarts, in place of the last one of its type and key. All that one
  /// turn stores is kept or lost together.
  void store(Message record, std::uint32_t key = 0) {
    effects_.writes.push_back({self_, std::move(record), key});
  }

  /// Has the runtime do a long computation, and then call Node::on_job_done. Live, that happens on
  /// another thread, so until then the node must leave alone all that the work reads or writes,
  /// and start no other job.
  void start_job(std::function<void()> work) { effects_.jobs.push_back({self_, std::move(work)}); }

  /// Has the runtime keep a link to `peer` up from now on.
  void dial(NodeId peer, std::string address) {
    effects_.dials.push_back({self_, peer, std::move(address)});
  }

  /// Replaces the clock's timer. `kNever` cancels it.
  void wake_at(Clock clock, Time due) { effects_.timers.add() = {self_, clock, due}; }

  /// The node has done its work.
  void finish() { effects_.exits.push_back({self_, std::nullopt}); }

  /// The node cannot go on as it was configured.
  void fail(std::string reason) { effects_.exits.push_back({self_, std::move(reason)}); }

  // For runtimes.

  void set_time(Time scenario, Time protocol) {
    scenario_now_ = scenario;
    protocol_now_ = protocol;
  }

  /// Says whose turn it is, and which message it handles, if any.
  Context& turn_of(NodeId node, NodeId from = NodeId::none, MessageType handling = {}) {
    self_ = node;
    from_ = from;
    handling_ = handling;
    return *this;
  }

  Effects& effects() { return effects_; }

 private:
  Effects effects_;
  Time scenario_now_{};
  Time protocol_now_{};
  NodeId self_{};
  NodeId from_{};
  MessageType handling_{};
  std::uint32_t sent_ = 0;
};

/// A station, the controller or the mobiles: a state machine with no socket, clock or thread.
class Node {
 public:
  virtual ~Node() = default;

  /// `stored` is what earlier lives of this node gave to Context::store, in the order of Message
  /// and then of the keys.
  virtual void start(std::span<const Message> stored, Context& context) = 0;

  /// The node's last turn.
  virtual void stop(Context& /*context*/) {}

  /// A hint that the message comes next, so that the node can prefetch what it will read.
  virtual void prepare_for(NodeId /*from*/, const Message& /*message*/) const {}

  virtual void on_message(NodeId from, const Message& message, Context& context) = 0;
  virtual void on_link_up(NodeId peer, Context& context) = 0;
  virtual void on_link_down(NodeId peer, Context& context) = 0;
  virtual void on_timer(Clock clock, Context& context) = 0;
  virtual void on_job_done(Context& /*context*/) {}

  virtual PlansReply on_operator(const PlansRequest& /*request*/, Context& /*context*/) {
    return {"it is not the controller"};
  }

  virtual SteerReply steer(const Steering& /*steering*/, Context& /*context*/) {
    return {"it is not the mobiles"};
  }

  /// The scenario's fingerprint, or 0 until the node knows it.
  virtual std::uint64_t scenario() const { return 0; }

  /// `now` is on the protocol clock.
  virtual NodeStatus status(Time now) const = 0;
};

}  // namespace cellbed
