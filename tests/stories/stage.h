#pragma once

#include <deque>
#include <map>
#include <memory>
#include <set>

#include "basestation/station.h"
#include "controller/controller.h"
#include "mobile_sim/handsets.h"
#include "testbed/observer/checker.h"

namespace cellbed::test {

/// Real stations and handsets under the checker, on links that a story works by hand.
class StoryStage {
 public:
  using Way = std::pair<NodeId, NodeId>;  ///< From, to.

  StoryStage(Scenario scenario, Plan plan);

  void place(const Arrival& arrival);
  void hang_up_next();
  void wait(Duration duration);

  void cut(NodeId a, NodeId b);
  void join(NodeId a, NodeId b);
  void kill(NodeId station);
  void start(NodeId station);

  void hold(Way way) { held_.insert(way); }
  void resume(Way way) { held_.erase(way); }
  std::deque<Message>& queue(Way way) { return queues_[way]; }
  void deliver_next(Way way);

  /// Delivers all that is not held.
  void settle();

  /// Heals, lets the checker audit the stations, and ends every call.
  const Verdict& conclude();

  NodeStatus status(NodeId station) const { return stations_.at(station)->status(now_); }
  const Event& latest_event_of(CallId call) const { return latest_.at(call); }

 private:
  void collect();
  void record(const Event& event);
  void tell_link(NodeId node, NodeId peer, bool is_up);
  std::vector<NodeId> peers_of(NodeId station) const;

  Scenario scenario_;
  Plan plan_;
  Checker checker_{scenario_};
  Controller controller_{scenario_, plan_};
  Handsets handsets_{scenario_};
  std::map<NodeId, std::unique_ptr<Station>> stations_;

  Context context_;
  Time now_{};
  std::set<Way> up_;
  std::set<Way> held_;
  std::map<Way, std::deque<Message>> queues_;
  std::map<NodeId, Time> alarms_;
  std::map<CallId, Event> latest_;  ///< What the mobiles last recorded.
};

}  // namespace cellbed::test
