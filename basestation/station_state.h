#pragma once

#include <memory>
#include <span>
#include <utility>

#include <absl/container/flat_hash_set.h>

#include "basestation/channel_pool.h"
#include "basestation/neighbour_table.h"
#include "basestation/overflow_control.h"
#include "basestation/own_delta_l.h"
#include "basestation/waiting_calls.h"
#include "model/channel_policy.h"
#include "model/protocol/alarm.h"
#include "model/protocol/timeouts.h"
#include "model/station_policy.h"

namespace cellbed {

/// What a call needs of the station. In this order the fields pack into one register.
struct Need {
  Zone zone{};  ///< Of the channel.
  bool is_handover = false;
  bool is_barred = false;   ///< It may have no channel that the station could find or free.
  std::uint32_t spare = 0;  ///< Channels that must stay free, at whichever station gives one up.
};

/// The best that a station can do for a new call.
struct Choice {
  double cost = kInfinity;       ///< Infinite if it cannot take the call.
  CellId target{};               ///< Where it would hand off a call first, if anywhere.
  std::uint32_t hops = 0;        ///< The handoffs that it would take.
  double last_cost = kInfinity;  ///< Of the station at their end.
};

/// What a station's parts share.
struct StationState {
  // The order saves cache misses. A report reads only the first line, which ends in the table, and
  // a plain call reads nothing from `settings` on.
  const StationPolicy* policy = nullptr;  ///< Null until the controller's settings arrive.
  NeighbourTable table;
  CellId cell{};
  ChannelPolicy channel_policy{};
  std::uint32_t guard_channels = 0;  ///< As in `settings`.
  Timeouts timeouts{};
  Alarm alarm;
  WaitingCalls waiting;
  ChannelPool pool;
  OwnDeltaL delta_l;
  std::unique_ptr<OverflowControl> overflow;  ///< If it has inner channels of its own.
  Settings settings;
  absl::flat_hash_set<NodeId> links;
  CallId last_refused{};  ///< A mobile may ask for a channel without waiting for our offer.

  bool is_linked(NodeId peer) const { return links.contains(peer); }
  bool is_in_spectrum(Carrier carrier) const {
    return index_of(carrier) < (settings.has_regions ? 2 : 1) * std::size_t{settings.carriers};
  }

  /// All that it holds, but for inner carriers that are always its own.
  std::vector<Carrier> shared_carriers() const;

  /// Its own free channels and ΔL.
  Report own_report() const {
    const std::uint32_t free = pool.free_count();
    return {free, free == 0 ? kInfinity : delta_l.at(pool.open_count(), free)};
  }

  /// The same, and under `chain` how far it is from a free channel.
  Report report() const {
    return policy != nullptr && policy->chains() ? chain_report() : own_report();
  }
  Report chain_report() const;

  /// Whether the policy lets this station take a call.
  bool is_taker(CellId nearest) const {
    return policy != nullptr &&
           (policy->takers != StationPolicy::Takers::nearest || nearest == cell);
  }

  /// For an OfferRequest or a CallRequest.
  template <class Request>
  Need need_of(const Request& request) const {
    const Need outer = outer_need(request.is_handover);
    return request.zone == Zone::outer ? outer : inner_need(request.call, outer);
  }
  Need outer_need(bool is_handover) const {
    return {.is_handover = is_handover, .spare = is_handover ? 0 : guard_channels};
  }
  Need inner_need(CallId call, Need outer) const;

  /// Whether another carrier would help. It would not help a call that a threshold holds back.
  bool could_be_supplied(const Need& need) const {
    return need.zone == Zone::inner
               ? settings.has_regions
               : !need.is_barred && need.spare == outer_need(need.is_handover).spare;
  }

  bool has_room(const Need& need) const {
    return !need.is_barred && pool.free_count(need.zone) > need.spare;
  }

  /// Ranks its own channel and each way to free one by up to `hops` handoffs, but none through the
  /// `excluded` neighbours. Ties go to no handoff, and then to the nearest neighbour.
  Choice choose(CellId nearest, const Need& need, std::uint32_t hops,
                std::span<const CellId> excluded = {}) const;

  /// Changes a seized slot's state. The table's counts of movable calls follow.
  void set_state(ChannelPool::Slot& slot, ChannelState state);

  template <class Request>
  void count_refusal(const Request& request) {
    if (overflow && request.nearest == cell && !request.is_handover &&
        std::exchange(last_refused, request.call) != request.call)
      overflow->on_refusal(request.zone);
  }

  void on_report(CellId neighbour, const Report& report, Time now) {
    table.on_report(neighbour, report, policy != nullptr ? policy->cost(report) : kInfinity, now);
  }

  void on_moved(const Moved& moved);

  /// Puts the call on the slot, and tells it so. A null slot refuses it.
  void answer(const CallRequest& request, ChannelPool::Slot* slot, Context& context,
              Denial denial = Denial::no_channel);

  /// Gives the call a channel if it has room, on one of the carriers `onto` if it can, or else the
  /// `denial`.
  void serve(const CallRequest& request, std::span<const Carrier> onto, Denial denial,
             Context& context);

  void keep_waiting(const CallRequest& request, Time asked_at, Context& context);

  /// Serves the waiting calls whose deadlines are no later than `time`, from what is free here.
  void stop_waiting(Time time, Denial denial, Context& context);

  /// `has_ended` is false for a call that goes on elsewhere, or never came.
  void release(ChannelPool::Slot& slot, Context& context, Cause cause = Cause::none,
               bool has_ended = false);
};

}  // namespace cellbed
