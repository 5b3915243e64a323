#pragma once

#include <span>
#include <vector>

#include "model/spectrum.h"
#include "protocol/context.h"
#include "protocol/status.h"

namespace cellbed {

/// The channels that a station holds, and who uses them. It records every seizure and release.
class ChannelPool {
 public:
  struct Slot {
    CallId call{};
    Channel channel{};
    ChannelState state = ChannelState::free;
    bool is_closing = false;     ///< Its carrier is being revoked, so it takes no new call.
    bool is_taken_last = false;  ///< The scheme would like to keep it free.
    Zone zone{};
    Time since{};  ///< In scenario time.

    bool is_free() const { return call == CallId::none && !is_closing; }

    /// Whether a handoff of its call would make room for any other.
    bool is_movable() const { return state == ChannelState::busy && zone == Zone::outer; }
  };

  /// Where a slot's call is. That is known once the call itself has asked for the channel.
  struct Caller {
    Heard heard;
    Zone zone{};
  };

  /// The carriers after the `outer` ones are the inner zone's.
  void configure(std::uint32_t channels_per_carrier, std::uint32_t outer) {
    width_ = channels_per_carrier;
    outer_carriers_ = outer;
  }
  Zone zone_of(Carrier carrier) const {
    return number(carrier) > outer_carriers_ ? Zone::inner : Zone::outer;
  }

  // Pointers to slots survive neither of these.

  /// Returns whether the carrier was new.
  bool add(Carrier carrier);
  /// No call may be on the carrier.
  void remove(Carrier carrier);

  void set_closing(Carrier carrier, bool is_closing);

  std::size_t size() const { return slots_.size(); }
  std::uint32_t open_count() const { return open_count_[Zone::outer]; }
  std::uint32_t free_count(Zone zone = Zone::outer) const { return free_count_[zone]; }
  bool has_outer_channels() const { return !slots_.empty() && slots_.front().zone == Zone::outer; }
  std::vector<Carrier> carriers() const;
  Carrier carrier_of(const Slot& slot) const { return cellbed::carrier_of(slot.channel, width_); }

  /// The lowest carrier that has both a call and a free channel, or `none`.
  Carrier partly_used_carrier(Zone zone) const;

  std::span<Slot> slots() { return slots_; }
  std::span<const Slot> slots() const { return slots_; }

  Caller& caller_on(const Slot& slot) { return callers_[&slot - slots_.data()]; }

  /// Empty if the carrier is not held.
  std::span<Slot> slots_of(Carrier carrier);
  bool holds(Carrier carrier) { return !slots_of(carrier).empty(); }
  std::uint32_t calls_on(Carrier carrier);

  /// The call's channel, not one that it is vacating.
  Slot* find(CallId call);

  /// Reserves the lowest free channel for the call, on one of the `preferred` carriers if it can.
  /// Those that are to be taken last come after the others. Null if there is none.
  Slot* seize(CallId call, Zone zone, Context& context, std::span<const Carrier> preferred = {});

  void release(Slot& slot, Cause cause, Context& context);

 private:
  std::vector<Slot> slots_;      ///< In channel order.
  std::vector<Caller> callers_;  ///< By slot. They are apart, so that the slots are quick to scan.
  std::uint32_t width_ = 1;
  std::uint32_t outer_carriers_ = 0;
  ByZone<std::uint32_t> open_count_;
  ByZone<std::uint32_t> free_count_;
};

}  // namespace cellbed
