#pragma once

#include <cstdint>
#include <map>
#include <utility>

#include "base/ids.h"
#include "base/time.h"
#include "cellbed/v1/node.pb.h"

namespace cellbed {

/// A node's side of lockstep: the counts from which the launcher tells that all is quiet.
class LockstepTally {
 public:
  void count_sent(NodeId peer) { ++touch(peer).sent; }
  void count_handled(NodeId peer) { ++touch(peer).handled; }
  void restart(NodeId peer) { touch(peer) = {}; }

  void count_step() {
    ++steps_;
    has_news_ = true;
  }

  bool has_news() const { return has_news_; }

  void report(Time next_wake, v1::Tally& out) {
    for (auto& [peer, count] : counts_) {
      if (!std::exchange(count.has_changed, false)) continue;
      v1::Tally::Count& wire = *out.add_counts();
      wire.set_peer(name(peer));
      wire.set_sent(count.sent);
      wire.set_handled(count.handled);
    }
    out.set_steps(steps_);
    out.clear_next_wake();
    if (next_wake != kNever) out.set_next_wake(next_wake.count());
    has_news_ = false;
  }

 private:
  struct Count {
    std::uint64_t sent = 0;
    std::uint64_t handled = 0;
    bool has_changed = true;
  };

  Count& touch(NodeId peer) {
    Count& count = counts_[peer];
    has_news_ = count.has_changed = true;
    return count;
  }

  std::map<NodeId, Count> counts_;
  std::uint64_t steps_ = 0;
  bool has_news_ = true;
};

}  // namespace cellbed
