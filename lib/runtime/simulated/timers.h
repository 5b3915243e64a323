#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <queue>
#include <vector>

#include "protocol/input.h"

namespace cellbed {

/// Every simulated node's timers. Those that are due together go in order of node and clock.
class Timers {
 public:
  struct Wake {
    Time time;
    NodeId node;
    Clock clock;
    auto operator<=>(const Wake&) const = default;
  };

  explicit Timers(std::size_t nodes) : due_(nodes, {kNever, kNever}) {}

  /// Replaces the timer. `kNever` cancels it.
  void set(NodeId node, Clock clock, Time time) {
    due_[index_of(node)][clock] = time;
    if (time == kNever) return;
    recent_.push_back({time, node, clock});
    earliest_ = std::min(earliest_, time);
  }

  /// Brings back the node's timers that were passed over while it was paused.
  void resume(NodeId node) {
    for (const Clock clock : {Clock::scenario, Clock::protocol})
      set(node, clock, due_[index_of(node)][clock]);
  }

  /// When the next timer is due, or `limit` if that is no later.
  Time next_due(Time limit) {
    if (limit <= earliest_) return limit;
    for (const Wake& wake : recent_) {
      if (stands(wake)) wakes_.push(wake);
    }
    recent_.clear();
    while (!wakes_.empty() && !stands(wakes_.top())) wakes_.pop();
    earliest_ = wakes_.empty() ? kNever : wakes_.top().time;
    return std::min(limit, earliest_);
  }

  /// The one that `next_due` has just found. It stays set until the caller cancels it.
  Wake take_next() {
    const Wake wake = wakes_.top();
    wakes_.pop();
    return wake;
  }

 private:
  bool stands(const Wake& wake) const { return due_[index_of(wake.node)][wake.clock] == wake.time; }

  std::vector<ByClock<Time>> due_;
  Time earliest_ = kNever;    ///< No timer is due before.
  std::vector<Wake> recent_;  ///< Most are cancelled within the instant, and never enter the heap.
  std::priority_queue<Wake, std::vector<Wake>, std::greater<>> wakes_;
};

}  // namespace cellbed
