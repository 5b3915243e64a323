#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <queue>
#include <span>
#include <vector>

#include "model/fault.h"
#include "model/protocol/node.h"
#include "runtime/simulated/wires.h"

namespace cellbed {

/// Runs a controller, stations and mobiles in one thread, in virtual time. Messages that are due
/// go before timers, so with no delay each traffic event settles before the next.
class Simulator {
 public:
  using NodeFactory = std::function<std::unique_ptr<Node>(NodeId)>;

  /// The sink gets events in batches, and has had them all whenever a method returns.
  Simulator(std::size_t cells, std::uint64_t seed, NodeFactory make_node, EventSink sink);

  /// Starts every node, and lets them find each other at time zero.
  void start();

  /// Runs what is due before `limit`, but stops after `steps` steps or when the mobiles finish.
  /// Returns true, with the time at `limit`, once nothing more is due before it.
  bool run_until(Time limit, std::size_t steps);

  /// Kills, restarts, pauses and resumes nodes, and disturbs links, to match `faults`.
  void impose(const ActiveFaults& faults);
  void reset_links_of(NodeId node);
  void steer(NodeId node, const Steering& steering);
  void stop(NodeId node);

  /// Adds an event of the launcher's to the history.
  void record(const Event& event);

  Time now() const { return now_; }
  bool has_finished(NodeId node) const { return hosts_[index_of(node)].has_finished; }
  NodeStatus status(NodeId node) const { return nodes_[index_of(node)]->status(now_); }

 private:
  struct Host {
    std::array<Time, 2> due{kNever, kNever};  ///< By clock.
    bool is_paused = false;
    bool has_finished = false;
  };
  using Store = std::map<std::pair<MessageType, std::uint32_t>, Message>;
  struct Wake {
    Time time;
    NodeId node;
    Clock clock;
    auto operator<=>(const Wake&) const = default;
  };

  bool take_steps(Time limit, std::size_t steps);
  void boot(NodeId node);
  void fire_next_timer();
  void step_wires();
  void deliver(const Envelope& envelope);
  void deliver_messages();
  void prepare_receivers(Outbox::Iterator first, Outbox::Iterator last) const;
  void settle();
  void carry_out_rare_effects();
  void hand_over_events();
  void set_time(Time now);
  Time& due(NodeId node, Clock clock) {
    return hosts_[index_of(node)].due[static_cast<std::size_t>(clock)];
  }

  NodeFactory make_node_;
  EventSink sink_;
  // Three lists by node, since each message reads only the first.
  std::vector<std::unique_ptr<Node>> nodes_;  ///< Null while it is dead.
  std::vector<Host> hosts_;
  std::vector<Store> stores_;
  Wires wires_;
  Context context_;
  std::priority_queue<Wake, std::vector<Wake>, std::greater<>> wakes_;  ///< Some are stale.
  Time now_{};
};

}  // namespace cellbed
