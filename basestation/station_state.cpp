#include "basestation/station_state.h"

#include <algorithm>
#include <limits>

namespace cellbed {
namespace {

/// An inner channel is of no use to any other call, so no offer is better.
constexpr double kCostOfAnInnerChannel = std::numeric_limits<double>::lowest();

/// Above any ΔL, so that under `chain` the fewest handoffs always win.
constexpr double kCostOfAHop = 2;

constexpr std::array kMask{0.0, kInfinity};

bool contains(std::span<const CellId> cells, CellId cell) {
  return std::ranges::find(cells, cell) != cells.end();
}

}  // namespace

std::vector<Carrier> StationState::shared_carriers() const {
  std::vector<Carrier> carriers = pool.carriers();
  std::erase_if(carriers, [&](Carrier carrier) { return !is_in_spectrum(carrier); });
  return carriers;
}

Report StationState::report() const {
  Report report = own_report();
  if (policy == nullptr || !policy->chains() || has_room(outer_need(false))) return report;
  const Choice way_out = choose(cell, outer_need(false), timeouts.hops - 1);
  report.chain_hops = way_out.hops;
  report.chain_delta_l = way_out.last_cost;
  return report;
}

Need StationState::inner_need(CallId call, Need outer) const {
  if (settings.has_regions || pool.free_count(Zone::inner) > 0)
    return {Zone::inner, 0, outer.is_handover};
  if (!overflow) return outer;
  const std::optional<std::uint32_t> spare = overflow->spare_needed(call, pool.open_count());
  if (!outer.is_handover) outer.spare = std::max(outer.spare, spare.value_or(0));
  outer.is_barred = !spare || (!outer.is_handover && *spare > 0 && *spare == pool.open_count());
  return outer;
}

Choice StationState::choose(CellId nearest, const Need& need, std::uint32_t hops,
                            std::span<const CellId> excluded) const {
  if (!is_taker(nearest) || need.is_barred) return {};
  if (need.zone == Zone::inner) return {has_room(need) ? kCostOfAnInnerChannel : kInfinity};
  Choice best{has_room(need) ? policy->cost(own_report()) : kInfinity};
  if (!policy->hands_off() || hops == 0 || (policy->chains() && best.cost < kInfinity)) return best;

  const bool stays_around_nearest = policy->targets == StationPolicy::Targets::around_nearest;

  for (const NeighbourTable::Row& row : table.rows()) {
    if (row.is_silent()) continue;
    const Report& there = *row.report;
    // The paper's rule (5) has the sender mask its ΔL, but only we know what we could hand off.
    const double masked = policy->cost(there) + kMask[row.movable_calls == 0];
    const bool could_win = policy->chains() ? row.movable_calls > 0 : masked < best.cost;
    if (!could_win) continue;
    const bool is_end = there.free_channels > need.spare;
    if (!is_end && (there.chain_hops == 0 || there.chain_hops >= hops)) continue;
    Choice way{0, row.cell, is_end ? 1 : there.chain_hops + 1,
               is_end ? policy->cost(there) : there.chain_delta_l};
    way.cost = policy->chains() ? kCostOfAHop * way.hops + way.last_cost : way.last_cost;
    if (way.cost >= best.cost || contains(excluded, row.cell)) continue;
    if (stays_around_nearest && !table.is_around(row, nearest)) continue;
    best = way;
  }
  return best;
}

void StationState::set_state(ChannelPool::Slot& slot, ChannelState state) {
  if (slot.is_movable()) table.remove_movable(slot.heard);
  slot.state = state;
  if (slot.is_movable()) table.add_movable(slot.heard);
}

void StationState::on_moved(const Moved& moved) {
  ChannelPool::Slot* slot = pool.find(moved.call);
  if (slot == nullptr) return;
  if (slot->is_movable()) table.remove_movable(slot->heard);
  slot->heard = moved.heard;
  slot->call_zone = moved.zone;
  if (slot->is_movable()) table.add_movable(slot->heard);
}

void StationState::answer(const CallRequest& request, ChannelPool::Slot* slot, Context& context,
                          Denial denial) {
  if (slot == nullptr) {
    if (!request.is_handoff) count_refusal(request);
    context.send(NodeId::mobiles, CallReply{request.request, request.call, Channel::none, denial});
    return;
  }
  if (slot->state == ChannelState::reserved) {
    slot->heard = request.heard;
    slot->call_zone = request.zone;
    set_state(*slot, ChannelState::busy);
  }
  context.send(NodeId::mobiles, CallReply{request.request, request.call, slot->channel});
}

void StationState::serve(const CallRequest& request, std::span<const Carrier> onto, Denial denial,
                         Context& context) {
  const Need need = need_of(request);
  answer(request, has_room(need) ? pool.seize(request.call, need.zone, context, onto) : nullptr,
         context, denial);
}

void StationState::keep_waiting(const CallRequest& request, Time asked_at, Context& context) {
  waiting.entries.push_back({request, asked_at + timeouts.repacking()});
  alarm.ring_by(waiting.entries.back().deadline, context);
}

void StationState::stop_waiting(Time time, Denial denial, Context& context) {
  std::erase_if(waiting.entries, [&](const WaitingCalls::Entry& entry) {
    entry.deadline <= time ? serve(entry.request, {}, denial, context)
                           : alarm.ring_by(entry.deadline, context);
    return entry.deadline <= time;
  });
}

void StationState::release(ChannelPool::Slot& slot, Context& context, Cause cause, bool has_ended) {
  const Duration held = context.now(Clock::scenario) - slot.since;
  if (slot.zone == Zone::outer) delta_l.on_release(held, has_ended);
  if (overflow) overflow->on_release(held, has_ended);
  set_state(slot, ChannelState::free);
  pool.release(slot, cause, context);
}

}  // namespace cellbed
