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

using Row = NeighbourTable::Row;

Choice handoff_to(const Row& row, std::uint32_t spare) {
  // The paper's rule (5) has the sender mask its ΔL, but only we know what we could hand off.
  const double mask = kMask[row.movable_calls == 0] + kMask[row.report.free_channels <= spare];
  return {row.cost + mask, row.cell, 1, row.cost};
}

Choice chain_through(const Row& row, std::uint32_t spare, std::uint32_t most_hops) {
  const Report& there = row.report;
  if (row.movable_calls == 0) return {};
  if (there.free_channels > spare) return {kCostOfAHop + row.cost, row.cell, 1, row.cost};
  if (there.chain_hops == 0 || there.chain_hops >= most_hops) return {};
  const std::uint32_t hops = there.chain_hops + 1;
  return {kCostOfAHop * hops + there.chain_delta_l, row.cell, hops, there.chain_delta_l};
}

/// The first of the cheapest ways through a row, if it costs less than `own`. Which row that is is
/// a toss-up, so the loop does not branch on it.
template <class Way, class Filter>
Choice cheapest(std::span<const Row> rows, double own, Way way_through, Filter may_win) {
  const Row* winner = nullptr;
  double least = own;
  for (const Row& row : rows) {
    if (row.is_silent()) continue;
    const double cost = way_through(row).cost;
    if (!may_win(row, cost < least)) continue;
    winner = cost < least ? &row : winner;
    least = std::min(least, cost);
  }
  return winner == nullptr ? Choice{own} : way_through(*winner);
}

}  // namespace

std::vector<Carrier> StationState::shared_carriers() const {
  std::vector<Carrier> carriers = pool.carriers();
  std::erase_if(carriers, [&](Carrier carrier) { return !is_in_spectrum(carrier); });
  return carriers;
}

Report StationState::chain_report() const {
  Report report = own_report();
  if (has_room(outer_need(false))) return report;
  const Choice way_out = choose(cell, outer_need(false), timeouts.hops - 1);
  report.chain_hops = way_out.hops;
  report.chain_delta_l = way_out.last_cost;
  return report;
}

Need StationState::inner_need(CallId call, Need outer) const {
  if (settings.has_regions || pool.free_count(Zone::inner) > 0)
    return {Zone::inner, outer.is_handover};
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
  const double own = has_room(need) ? policy->cost(own_report()) : kInfinity;
  if (!policy->hands_off() || hops == 0 || (policy->chains() && own < kInfinity)) return {own};

  const bool stays_around_nearest = policy->targets == StationPolicy::Targets::around_nearest;
  const bool has_limits = stays_around_nearest || !excluded.empty();
  const auto may_win = [&](const Row& row, bool is_cheapest) {
    return !has_limits || (is_cheapest && !contains(excluded, row.cell) &&
                           (!stays_around_nearest || table.is_around(row, nearest)));
  };
  const auto by_chain = [&](const Row& row) { return chain_through(row, need.spare, hops); };
  const auto by_handoff = [&](const Row& row) { return handoff_to(row, need.spare); };
  return policy->chains() ? cheapest(table.rows(), own, by_chain, may_win)
                          : cheapest(table.rows(), own, by_handoff, may_win);
}

void StationState::set_state(ChannelPool::Slot& slot, ChannelState state) {
  const ChannelState before = std::exchange(slot.state, state);
  if (slot.is_movable_in(before)) table.remove_movable(pool.caller_on(slot).heard);
  if (slot.is_movable_in(state)) table.add_movable(pool.caller_on(slot).heard);
}

void StationState::on_moved(const Moved& moved) {
  ChannelPool::Slot* slot = pool.find(moved.call);
  if (slot == nullptr) return;
  if (slot->is_movable()) table.remove_movable(pool.caller_on(*slot).heard);
  pool.caller_on(*slot) = {table.rows_of(moved.heard), moved.zone};
  if (slot->is_movable()) table.add_movable(pool.caller_on(*slot).heard);
}

void StationState::answer(const CallRequest& request, ChannelPool::Slot* slot, Context& context,
                          Denial denial) {
  if (slot == nullptr) {
    if (!request.is_handoff) count_refusal(request);
    context.send(NodeId::mobiles, CallReply{request.request, request.call, Channel::none, denial});
    return;
  }
  if (slot->state == ChannelState::reserved) {
    pool.caller_on(*slot) = {table.rows_of(request.heard), request.zone};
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
