#include "tests/stories/stage.h"

#include <algorithm>
#include <utility>

#include "testbed/run/stage.h"

namespace cellbed::test {

StoryStage::StoryStage(Scenario scenario, Plan plan)
    : scenario_(std::move(scenario)), plan_(std::move(plan)) {
  for (std::size_t i = 0; i < plan_.size(); ++i) start(station_of(id_at<CellId>(i)));
  settle();
}

void StoryStage::place(const Arrival& arrival) {
  handsets_.place(arrival, context_.turn_of(NodeId::mobiles));
  collect();
}

void StoryStage::hang_up_next() {
  handsets_.hang_up_next(context_.turn_of(NodeId::mobiles));
  collect();
}

void StoryStage::wait(Duration duration) {
  const Time end = now_ + duration;
  for (;; settle()) {
    const auto next =
        std::ranges::min_element(alarms_, {}, [](const auto& alarm) { return alarm.second; });
    const bool rings = next != alarms_.end() && next->second <= end;
    now_ = rings ? next->second : end;
    context_.set_time({}, now_);
    if (!rings) return;

    const NodeId node = alarms_.extract(next).key();
    if (node == NodeId::mobiles) {
      handsets_.on_alarm(context_.turn_of(node));
    } else {
      stations_.at(node)->on_timer(Clock::protocol, context_.turn_of(node));
    }
    collect();
  }
}

void StoryStage::cut(NodeId a, NodeId b) {
  if (up_.erase({a, b}) + up_.erase({b, a}) == 0) return;
  queues_.erase({a, b});
  queues_.erase({b, a});
  tell_link(a, b, false);
  tell_link(b, a, false);
}

void StoryStage::join(NodeId a, NodeId b) {
  if (!up_.insert({a, b}).second) return;
  up_.insert({b, a});
  tell_link(a, b, true);
  tell_link(b, a, true);
}

void StoryStage::kill(NodeId station) {
  stations_.erase(station);
  alarms_.erase(station);
  record({.kind = EventKind::exited, .cause = Cause::killed, .subject = station});
  cut(station, NodeId::controller);
  for (const NodeId peer : peers_of(station)) cut(station, peer);
}

void StoryStage::start(NodeId station) {
  stations_[station] = std::make_unique<Station>(cell_of(station), name(station));
  join(station, NodeId::controller);
  settle();
  for (const NodeId peer : peers_of(station)) join(station, peer);
}

void StoryStage::deliver_next(Way way) {
  const auto [from, to] = way;
  const Message message = queue(way).at(0);
  queue(way).pop_front();
  context_.turn_of(to, from, type_of(message));
  if (to == NodeId::mobiles) {
    handsets_.on_message(cell_of(from), message, context_);
  } else if (to == NodeId::controller) {
    controller_.on_message(from, message, context_);
  } else {
    stations_.at(to)->on_message(from, message, context_);
  }
  collect();
}

void StoryStage::settle() {
  const auto can_go = [&](const auto& entry) {
    return !entry.second.empty() && !held_.contains(entry.first);
  };
  for (auto next = queues_.end(); (next = std::ranges::find_if(queues_, can_go)) != queues_.end();)
    deliver_next(next->first);
}

const Verdict& StoryStage::conclude() {
  held_.clear();
  for (std::size_t i = 0; i < plan_.size(); ++i) {
    const NodeId station = station_of(id_at<CellId>(i));
    if (!stations_.contains(station)) start(station);
    for (const NodeId peer : peers_of(station)) join(station, peer);
  }
  settle();
  wait(scenario_.timeouts.recovery());

  std::vector<NodeStatus> statuses;
  statuses.reserve(stations_.size());
  for (const auto& [id, station] : stations_) statuses.push_back(station->status(now_));
  for (const Event& event : audit_events(statuses)) record(event);
  handsets_.hang_up_all(context_.turn_of(NodeId::mobiles));
  record({.kind = EventKind::run_ended});
  return checker_.verdict();
}

void StoryStage::collect() {
  Effects& effects = context_.effects();
  for (const Event& event : effects.events) {
    checker_.observe(event);
    if (event.node == NodeId::mobiles) latest_[event.call] = event;
  }
  for (const auto& [from, to, message] : effects.messages) {
    if (up_.contains({from, to})) queue({from, to}).push_back(message);
  }
  for (const Effects::Timer& timer : effects.timers) alarms_[timer.node] = timer.due;
  effects.clear();
}

void StoryStage::record(const Event& event) {
  context_.turn_of(NodeId::launcher).record(event);
  collect();
}

void StoryStage::tell_link(NodeId node, NodeId peer, bool is_up) {
  context_.turn_of(node);
  if (node == NodeId::mobiles) {
    is_up ? handsets_.on_station_up(cell_of(peer), context_)
          : handsets_.on_station_down(cell_of(peer), context_);
  } else if (stations_.contains(node)) {
    is_up ? stations_[node]->on_link_up(peer, context_)
          : stations_[node]->on_link_down(peer, context_);
  }
  collect();
}

std::vector<NodeId> StoryStage::peers_of(NodeId station) const {
  std::vector<NodeId> peers{NodeId::mobiles};
  for (const CellId cell : scenario_.network.neighbours(cell_of(station))) {
    if (stations_.contains(station_of(cell))) peers.push_back(station_of(cell));
  }
  return peers;
}

}  // namespace cellbed::test
