#pragma once

#include <span>
#include <vector>

#include "model/protocol/node.h"

namespace cellbed {

/// The channels that a station holds, and who uses them. It records every seizure and release.
class ChannelPool {
 public:
  struct Slot {
    CallId call{};
    Channel channel{};
    ChannelState state = ChannelState::free;
    Heard heard;  ///< Known once the call itself has asked for the channel.
  };

  /// Returns whether the carrier was new. Pointers to slots do not survive this.
  bool add(Carrier carrier, std::uint32_t channels_per_carrier);

  std::size_t size() const { return slots_.size(); }
  std::uint32_t free_count() const { return free_count_; }
  std::span<Slot> slots() { return slots_; }
  std::span<const Slot> slots() const { return slots_; }

  Slot* find(CallId call) {
    for (Slot& slot : slots_) {
      if (slot.call == call) return &slot;
    }
    return nullptr;
  }

  /// Reserves the lowest free channel for the call. Null if there is none.
  Slot* seize(CallId call, Context& context);

  void release(Slot& slot, Cause cause, Context& context);

 private:
  std::vector<Slot> slots_;  ///< In channel order.
  std::uint32_t free_count_ = 0;
};

}  // namespace cellbed
