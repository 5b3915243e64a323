#include "runtime/simulated/simulator.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "model/util/prefetch.h"

namespace cellbed {
namespace {

constexpr std::size_t kEventsInABatch = 128;

}  // namespace

Simulator::Simulator(std::size_t cells, std::uint64_t seed, NodeFactory make_node, EventSink sink)
    : make_node_(std::move(make_node)),
      sink_(std::move(sink)),
      nodes_(node_slots(cells)),
      hosts_(nodes_.size()),
      stores_(nodes_.size()),
      wires_(seed) {}

void Simulator::start() {
  boot(NodeId::controller);
  for (std::size_t i = index_of(NodeId::mobiles) + 1; i < hosts_.size(); ++i)
    boot(static_cast<NodeId>(i));
  boot(NodeId::mobiles);
  while (wires_.next_due() == now_) step_wires();
  hand_over_events();
}

bool Simulator::run_until(Time limit, std::size_t steps) {
  const bool has_reached_it = take_steps(limit, steps);
  hand_over_events();
  return has_reached_it;
}

bool Simulator::take_steps(Time limit, std::size_t steps) {
  for (; steps > 0; --steps) {
    const Time next_wake = wakes_.empty() ? kNever : wakes_.top().time;
    const Time next = std::min(wires_.next_due(), next_wake);
    if (next >= limit) {
      if (limit == kNever) throw std::logic_error("the simulation has come to a standstill");
      set_time(limit);
      return true;
    }
    set_time(next);
    const bool had_finished = has_finished(NodeId::mobiles);
    if (wires_.next_due() == next) {
      step_wires();
    } else {
      fire_next_timer();
    }
    if (has_finished(NodeId::mobiles) != had_finished) break;
  }
  return false;
}

void Simulator::impose(const ActiveFaults& faults) {
  wires_.update(faults, now_);
  for (std::size_t i = index_of(NodeId::controller); i < hosts_.size(); ++i) {
    const auto node = static_cast<NodeId>(i);
    Host& host = hosts_[i];
    const bool was_paused = std::exchange(host.is_paused, faults.pauses(node));
    if (faults.kills(node) && nodes_[i]) {
      nodes_[i].reset();
      host.due = {kNever, kNever};
      record({.kind = EventKind::exited, .cause = Cause::killed, .subject = node});
    } else if (!faults.kills(node) && !nodes_[i] && !host.is_paused) {
      boot(node);
    } else if (was_paused && !host.is_paused) {
      for (const Clock clock : {Clock::scenario, Clock::protocol}) {
        if (due(node, clock) != kNever) wakes_.push({due(node, clock), node, clock});
      }
    }
  }
  hand_over_events();
}

void Simulator::reset_links_of(NodeId node) { wires_.reset(node, now_); }

void Simulator::steer(NodeId node, const Steering& steering) {
  nodes_[index_of(node)]->steer(steering, context_.turn_of(node));
  settle();
  hand_over_events();
}

void Simulator::stop(NodeId node) {
  nodes_[index_of(node)]->stop(context_.turn_of(node));
  settle();
  hand_over_events();
}

void Simulator::record(const Event& event) {
  context_.turn_of(NodeId::launcher).record(event);
  settle();
  hand_over_events();
}

void Simulator::boot(NodeId node) {
  std::vector<Message> stored;
  for (const auto& [key, record] : stores_[index_of(node)]) stored.push_back(record);
  nodes_[index_of(node)] = make_node_(node);
  context_.turn_of(node).record({.kind = EventKind::started});
  nodes_[index_of(node)]->start(stored, context_);
  if (node != NodeId::controller) context_.dial(NodeId::controller, "");
  settle();
}

void Simulator::fire_next_timer() {
  const auto [time, node, clock] = wakes_.top();
  wakes_.pop();
  if (due(node, clock) != time || hosts_[index_of(node)].is_paused) return;
  due(node, clock) = kNever;
  nodes_[index_of(node)]->on_timer(clock, context_.turn_of(node));
  settle();
}

void Simulator::step_wires() {
  const auto input = wires_.step();
  if (!input) return;
  const auto& [from, to, message] = input->envelope;
  Node& node = *nodes_[index_of(to)];
  switch (input->kind) {
    case Wires::Input::Kind::message: deliver(input->envelope); break;
    case Wires::Input::Kind::link_up: node.on_link_up(from, context_.turn_of(to)); break;
    case Wires::Input::Kind::link_down: node.on_link_down(from, context_.turn_of(to)); break;
  }
  settle();
}

void Simulator::deliver(const Envelope& envelope) {
  const auto& [from, to, message] = envelope;
  nodes_[index_of(to)]->on_message(from, message, context_.turn_of(to, from, type_of(message)));
}

void Simulator::deliver_messages() {
  Outbox& messages = context_.effects().messages;
  if (!wires_.is_transparent()) {
    for (Envelope& envelope : messages) wires_.send(std::move(envelope), now_);
  } else if (nodes_.size() <= kCellsThatFitInCache) {
    // Each can add more.
    for (auto next = messages.begin(); next != messages.end(); ++next) deliver(*next);
  } else {
    for (auto next = messages.begin(); next != messages.end();) {
      prepare_receivers(next, messages.end());
      for (const auto last = messages.end(); next != last; ++next) deliver(*next);
    }
  }
  messages.clear();
}

/// In two passes, since a node must have arrived before it can say what else to fetch.
void Simulator::prepare_receivers(Outbox::Iterator first, Outbox::Iterator last) const {
  std::for_each(first, last,
                [this](const Envelope& next) { prefetch(nodes_[index_of(next.to)].get()); });
  std::for_each(first, last, [this](const Envelope& next) {
    nodes_[index_of(next.to)]->prepare_for(next.from, next.message);
  });
}

/// Carries out what nodes have asked for, and whatever follows from it at this same instant.
void Simulator::settle() {
  Effects& effects = context_.effects();
  for (deliver_messages(); !effects.jobs.empty(); deliver_messages()) {
    const Effects::Job job = std::move(effects.jobs.back());
    effects.jobs.pop_back();
    job.work();
    nodes_[index_of(job.node)]->on_job_done(context_.turn_of(job.node));
  }
  if (effects.events.size() >= kEventsInABatch) hand_over_events();

  // Most timers are cancelled within the instant, and need never enter the heap.
  for (const Effects::Timer& timer : effects.timers) due(timer.node, timer.clock) = timer.due;
  for (const auto& [node, clock, time] : effects.timers) {
    if (time != kNever && time == due(node, clock)) wakes_.push({time, node, clock});
  }

  effects.timers.clear();
  if (!effects.writes.empty() || !effects.dials.empty() || !effects.exits.empty())
    carry_out_rare_effects();
}

void Simulator::carry_out_rare_effects() {
  Effects& effects = context_.effects();
  for (auto& [node, record, key] : effects.writes)
    stores_[index_of(node)][{type_of(record), key}] = std::move(record);
  for (const Effects::Dial& dial : effects.dials) wires_.dial(dial.node, dial.peer, now_);
  for (const auto& [node, error] : effects.exits) {
    if (error) throw std::runtime_error(name(node) + " failed: " + *error);
    hosts_[index_of(node)].has_finished = true;
  }
  effects.writes.clear();
  effects.dials.clear();
  effects.exits.clear();
}

void Simulator::hand_over_events() {
  sink_(context_.effects().events);
  context_.effects().events.clear();
}

/// A timer that fell due during a pause fires late, and must not turn the clock back.
void Simulator::set_time(Time now) {
  now_ = std::max(now_, now);
  context_.set_time(now_, now_);
}

}  // namespace cellbed
