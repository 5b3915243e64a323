#include "runtime/simulated/simulator.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "base/invariant.h"

namespace cellbed {

Simulator::Simulator(std::size_t cells, std::uint64_t seed, NodeFactory make_node, EventSink sink)
    : make_node_(std::move(make_node)),
      sink_(std::move(sink)),
      hosts_(node_slots(cells)),
      stores_(hosts_.size()),
      wires_(seed),
      timers_(hosts_.size()) {}

void Simulator::start() {
  boot(NodeId::controller);
  for (std::size_t i = index_of(NodeId::mobiles) + 1; i < hosts_.size(); ++i)
    boot(static_cast<NodeId>(i));
  boot(NodeId::mobiles);
  while (wires_.next_due() == now_) step_wires();
}

bool Simulator::run_until(Time limit, std::size_t steps) {
  const bool had_finished = has_finished(NodeId::mobiles);
  for (; steps > 0 && has_finished(NodeId::mobiles) == had_finished; --steps) {
    const Time on_wires = wires_.next_due();
    const Time next = timers_.next_due(on_wires);
    if (next >= limit) {
      invariant(limit != kNever, "something is due for as long as the mobiles have not finished");
      now_ = std::max(now_, limit);
      return true;
    }
    now_ = std::max(now_, next);  // A timer that fell due during a pause fires late.
    next == on_wires ? step_wires() : fire_next_timer();
  }
  return false;
}

void Simulator::impose(const ActiveFaults& faults) {
  wires_.update(faults, now_);
  for (std::size_t i = index_of(NodeId::controller); i < hosts_.size(); ++i) {
    const auto node = static_cast<NodeId>(i);
    Host& host = hosts_[i];
    const bool was_paused = std::exchange(host.is_paused, faults.pauses(node));
    if (faults.kills(node) && host.node) {
      host.node.reset();
      for (const Clock clock : {Clock::scenario, Clock::protocol}) timers_.set(node, clock, kNever);
      record({.kind = EventKind::exited, .cause = Cause::killed, .subject = node});
    } else if (!faults.kills(node) && !host.node && !host.is_paused) {
      boot(node);
    } else if (was_paused && !host.is_paused) {
      timers_.resume(node);
    }
  }
}

void Simulator::keep(NodeId node, Record record) {
  stores_[index_of(node)].save(std::move(record));
}

void Simulator::set_timer(NodeId node, const SetTimer& timer) {
  timers_.set(node, timer.clock, timer.due);
}

void Simulator::exit(NodeId node, const Exit& exit) {
  if (exit.error) throw std::runtime_error(name(node) + " failed: " + *exit.error);
  hosts_[index_of(node)].has_finished = true;
}

void Simulator::boot(NodeId node) {
  hosts_[index_of(node)].node = make_node_(node);
  give(node, Start{stores_[index_of(node)].load()});
  if (node != NodeId::controller) wires_.dial(node, NodeId::controller, now_);
}

void Simulator::fire_next_timer() {
  const auto [time, node, clock] = timers_.take_next();
  if (hosts_[index_of(node)].is_paused) return;
  timers_.set(node, clock, kNever);
  give(node, TimerDue{clock});
}

void Simulator::step_wires() {
  if (const auto delivery = wires_.step()) settle(delivery->to, delivery->input);
}

/// One step, with the burst and the jobs that follow from it.
void Simulator::settle(NodeId first, const Input& input) {
  NodeId stepping = first;
  const auto step = [&](NodeId node, const Input& next) {
    driver_.step(stepping = node, *hosts_[index_of(node)].node, next);
  };
  wires_.await_burst();
  try {
    step(first, input);
    for (;;) {
      const std::span<const Wires::Delivery> arrivals = wires_.next_of_burst();
      for (const Wires::Delivery& arrival : arrivals) step(arrival.to, arrival.input);
      if (!arrivals.empty()) continue;
      if (jobs_.empty()) return;
      const auto [owner, job] = std::move(jobs_.front());
      jobs_.pop_front();
      stepping = owner;
      job();
      step(owner, {input.now, JobDone{}});
    }
  } catch (const BrokenInvariant& broken) {
    throw BrokenInvariant(
        fmt::format("{} stopped at {} on a {}", name(stepping), to_string(now_), broken.what()));
  }
}

}  // namespace cellbed
