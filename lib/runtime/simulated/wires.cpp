#include "runtime/simulated/wires.h"

#include <algorithm>

#include "model/timeouts.h"

namespace cellbed {
namespace {

using namespace std::chrono_literals;

// The ranges that the live runtime's keep-alive pings and redialling come to.
constexpr Duration kLeastSilence = 3s;
constexpr Duration kLeastRedial = 50ms;
constexpr Duration kMostNotice = 50ms;

}  // namespace

void Wires::dial(NodeId dialler, NodeId listener, Time now) {
  const auto [entry, is_new] = ways_.try_emplace(
      key_of(dialler, listener), Way{static_cast<std::uint32_t>(links_.size()), 1 - kDialler});
  const std::uint32_t link = entry->second.link;
  if (is_new) {
    ways_[key_of(listener, dialler)] = {link, kDialler};
    links_.push_back({.ends = {End{.node = dialler}, End{.node = listener}}});
  }
  links_[link].is_wanted = true;
  redial(link, now);
}

void Wires::send(NodeId from, std::span<Send> sends, Time now) {
  for (auto& [to, message] : sends) {
    const auto found = ways_.find(key_of(from, to));
    if (found == ways_.end() || !found->second.is_open) continue;
    const Way& way = found->second;
    if (is_burst_) {
      burst_.emplace_back(to, now, std::in_place_type<Received>, from, std::move(message));
    } else {
      const Time due = now + faults_.delay(from, to, random_);
      enqueue(way.link, way.to_end,
              {Packet::Kind::message, links_[way.link].session, due, std::move(message)});
    }
  }
}

std::span<const Wires::Delivery> Wires::next_of_burst() {
  arriving_.clear();
  std::swap(arriving_, burst_);
  return arriving_;
}

void Wires::update(const ActiveFaults& faults, Time now) {
  faults_ = faults;
  for (std::size_t i = 0; i < links_.size(); ++i) {
    Link& link = links_[i];
    for (const std::size_t end : {0, 1}) {
      if (faults_.kills(link.ends[end].node)) drop_dead_end(i, end, now);
      const std::list<Packet>& inbox = link.ends[end].inbox;
      if (!inbox.empty()) schedule(Task::Kind::deliver, i, std::max(now, inbox.front().due), end);
    }
    if (!is_stalled(link)) {
      link.times_out_at = kNever;
    } else if (link.times_out_at == kNever) {
      link.times_out_at = now + random_.between(kLeastSilence, Timeouts::kLinkSilence);
      schedule(Task::Kind::time_out, i, link.times_out_at);
    }
  }
}

void Wires::reset(NodeId node, Time now) {
  for (std::size_t i = 0; i < links_.size(); ++i) {
    const Link& link = links_[i];
    if (link.session != 0 && (link.ends[0].node == node || link.ends[1].node == node)) {
      sever(i, Packet::Kind::close, now);
    }
  }
}

std::optional<Wires::Delivery> Wires::step() {
  const Task task = agenda_.top();
  agenda_.pop();
  switch (task.kind) {
    case Task::Kind::deliver: return deliver(task);
    case Task::Kind::connect: connect(task.link, task.due); break;
    case Task::Kind::time_out:
      if (links_[task.link].times_out_at == task.due)
        sever(task.link, Packet::Kind::time_out, task.due);
      break;
  }
  return std::nullopt;
}

void Wires::schedule(Task::Kind kind, std::size_t link, Time due, std::size_t end) {
  agenda_.push({due, ++tasks_, kind, link, end});
}

void Wires::enqueue(std::size_t link, std::size_t end, Packet packet) {
  std::list<Packet>& inbox = links_[link].ends[end].inbox;
  if (inbox.empty()) schedule(Task::Kind::deliver, link, packet.due, end);
  inbox.push_back(std::move(packet));
}

void Wires::redial(std::size_t link, Time due) {
  if (!std::exchange(links_[link].is_dialling, true)) schedule(Task::Kind::connect, link, due);
}

void Wires::connect(std::size_t link, Time now) {
  Link& state = links_[link];
  state.is_dialling = false;
  if (!state.is_wanted || state.session != 0) return;
  if (is_stalled(state) || faults_.kills(state.ends[1 - kDialler].node)) {
    redial(link, now + Timeouts::kRedial);
    return;
  }
  state.session = ++last_session_;
  for (const std::size_t end : {1 - kDialler, kDialler}) {
    const Duration delay = faults_.delay(state.ends[1 - end].node, state.ends[end].node, random_);
    enqueue(link, end, {Packet::Kind::open, state.session, now + delay, {}});
  }
}

void Wires::sever(std::size_t link, Packet::Kind notice, Time now) {
  links_[link].session = 0;
  update_ways(links_[link]);
  for (const std::size_t end : {0, 1}) {
    links_[link].ends[end].inbox.clear();
    if (faults_.kills(links_[link].ends[end].node)) continue;
    enqueue(link, end, {notice, 0, now + random_.between({}, kMostNotice), {}});
  }
}

/// What the dead node had sent still arrives, and after it the news that the link has closed.
void Wires::drop_dead_end(std::size_t link, std::size_t end, Time now) {
  Link& state = links_[link];
  state.ends[end].session = 0;
  state.ends[end].inbox.clear();
  if (end == kDialler) state.is_wanted = false;
  if (std::exchange(state.session, 0) == 0) return;
  update_ways(state);
  const Duration delay = faults_.delay(state.ends[end].node, state.ends[1 - end].node, random_);
  enqueue(link, 1 - end, {Packet::Kind::close, 0, now + delay, {}});
}

std::optional<Wires::Delivery> Wires::deliver(const Task& task) {
  End& end = links_[task.link].ends[task.end];
  const NodeId peer = links_[task.link].ends[1 - task.end].node;
  if (end.inbox.empty() || end.inbox.front().due > task.due || faults_.pauses(end.node))
    return std::nullopt;
  if (end.inbox.front().kind != Packet::Kind::time_out && faults_.cuts(peer, end.node))
    return std::nullopt;

  Packet packet = std::move(end.inbox.front());
  end.inbox.pop_front();
  if (!end.inbox.empty()) {
    schedule(Task::Kind::deliver, task.link, std::max(task.due, end.inbox.front().due), task.end);
  }

  if (packet.kind == Packet::Kind::message)
    return Delivery(end.node, task.due, std::in_place_type<Received>, peer,
                    std::move(packet.message));

  const bool was_up = std::exchange(end.session, packet.session) != 0;
  update_ways(links_[task.link]);
  if (packet.kind == Packet::Kind::open)
    return Delivery(end.node, task.due, std::in_place_type<LinkUp>, LinkUp{peer});
  if (task.end == kDialler)
    redial(task.link, task.due + random_.between(kLeastRedial, Timeouts::kRedial));
  if (!was_up) return std::nullopt;
  return Delivery(end.node, task.due, std::in_place_type<LinkDown>, LinkDown{peer});
}

void Wires::update_ways(const Link& link) {
  for (const std::size_t end : {0, 1}) {
    ways_.at(key_of(link.ends[end].node, link.ends[1 - end].node)).is_open =
        link.session != 0 && link.ends[end].session == link.session;
  }
}

bool Wires::is_stalled(const Link& link) const {
  const NodeId a = link.ends[0].node;
  const NodeId b = link.ends[1].node;
  return faults_.pauses(a) || faults_.pauses(b) || faults_.cuts(a, b) || faults_.cuts(b, a);
}

}  // namespace cellbed
