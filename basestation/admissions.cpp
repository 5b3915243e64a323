#include "basestation/admissions.h"

#include <algorithm>
#include <utility>

namespace cellbed {

void Admissions::on_call_request(const CallRequest& request, Context& context) {
  // The call has come by itself, so its old station need not make room for it here.
  if (const auto relay = find_waiting(request.call);
      relay != handoffs_.end() && relay->waiting.neighbour != CellId::none)
    abandon(relay, context);

  if (ChannelPool::Slot* slot = station_.pool.find(request.call)) {
    station_.answer(request, slot, context);  // It was reserved, or this is a repeat.
  } else if (const auto repeat = find_waiting(request.call); repeat != handoffs_.end()) {
    repeat->waiting.request = request;
  } else if (WaitingCalls::Entry* waiting = station_.waiting.find(request.call)) {
    waiting->request = request;
  } else if (request.is_handoff) {
    // Its reservation has expired, and it has no time to wait for another call to move.
    station_.answer(request, station_.pool.seize(request.call, Zone::outer, context), context);
  } else {
    admit({request, CellId::none, station_.timeouts.hops, context.now(Clock::protocol)}, context);
  }
}

void Admissions::on_reserve_request(CellId from, const ReserveRequest& request, Context& context) {
  if (station_.pool.find(request.call) != nullptr) {
    reservations_.answer(from, request, context);
    return;
  }
  Newcomer newcomer{{.request = request.request, .call = request.call, .nearest = station_.cell},
                    from,
                    std::min(request.hops, station_.timeouts.hops - 1),
                    context.now(Clock::protocol),
                    request.spare};
  if (newcomer.hops > 0) newcomer.failed_targets.push_back(from);
  admit(std::move(newcomer), context);
}

void Admissions::admit(Newcomer newcomer, Context& context) {
  const CallRequest& request = newcomer.request;
  // Another handoff could outlast the asker's patience, and lose a call that we have room for.
  const bool is_out_of_time =
      context.now(Clock::protocol) - newcomer.asked_at >= station_.timeouts.reply;
  const Need need = newcomer.neighbour == CellId::none ? station_.need_of(request)
                                                       : Need{.spare = newcomer.spare};
  const Choice choice = station_.choose(request.nearest, need, is_out_of_time ? 0 : newcomer.hops,
                                        newcomer.failed_targets);
  if (choice.target != CellId::none) {
    hand_off_for(std::move(newcomer), choice, need, context);
    return;
  }
  const bool has_room = choice.cost < kInfinity;
  const bool may_be_supplied =
      supply_ != nullptr && newcomer.neighbour == CellId::none && station_.could_be_supplied(need);
  if (may_be_supplied && !is_out_of_time &&
      supply_->take(request, has_room, newcomer.asked_at, context))
    return;
  give(newcomer, has_room ? station_.pool.seize(request.call, need.zone, context) : nullptr,
       may_be_supplied && is_out_of_time ? Denial::no_answer : Denial::no_channel, context);
}

void Admissions::hand_off_for(Newcomer newcomer, const Choice& choice, const Need& need,
                              Context& context) {
  const std::uint16_t target = station_.table.rows_of({choice.target}).front();
  // A call that leaves a closing carrier makes no room, so that is the last choice.
  const auto could_move = [&](const ChannelPool::Slot& slot) {
    return slot.is_movable() && station_.pool.caller_on(slot).heard.contains(target);
  };
  const std::span<ChannelPool::Slot> slots = station_.pool.slots();
  const auto open = std::ranges::find_if(
      slots, [&](const ChannelPool::Slot& slot) { return could_move(slot) && !slot.is_closing; });
  ChannelPool::Slot& leaving =
      open != slots.end() ? *open : *std::ranges::find_if(slots, could_move);
  station_.set_state(leaving, ChannelState::leaving);
  last_reservation_ = next(last_reservation_);
  const ReserveRequest request{last_reservation_, leaving.call, choice.hops - 1, need.spare};
  handoffs_.push_back(
      {std::move(newcomer), leaving.call, choice.target, last_reservation_, Phase::reserving,
       station_.alarm.ring_after(station_.timeouts.making_room(request.hops), context)});
  context.send(station_of(choice.target), request);
}

void Admissions::give(const Newcomer& newcomer, ChannelPool::Slot* slot, Denial denial,
                      Context& context) {
  if (newcomer.neighbour == CellId::none) {
    station_.answer(newcomer.request, slot, context, denial);
  } else {
    reservations_.answer(newcomer.neighbour, {newcomer.request.request, newcomer.request.call},
                         context);
  }
}

void Admissions::on_reserve_cancel(CellId from, const ReserveCancel& cancel, Context& context) {
  const auto relay = find_waiting(cancel.call);
  if (relay != handoffs_.end() && relay->waiting.neighbour == from &&
      relay->waiting.request.request == cancel.request)
    call_off(relay, context);
  reservations_.on_cancel(from, cancel, context);
}

void Admissions::on_reserve_reply(CellId from, const ReserveReply& reply, Context& context) {
  const auto handoff = std::ranges::find(handoffs_, reply.call, &Handoff::leaving);
  if (handoff == handoffs_.end() || handoff->phase != Phase::reserving || handoff->target != from ||
      handoff->reservation != reply.request) {
    return;  // Too late. Our cancellation is already on its way.
  }
  if (!reply.reserved) {
    try_next_best(handoff, context);
    return;
  }
  handoff->phase = Phase::moving;
  handoff->deadline = station_.alarm.ring_after(station_.timeouts.move(), context);
  context.send(NodeId::mobiles, HandoffCommand{handoff->leaving, handoff->target});
}

void Admissions::on_release(const Release& release, Context& context) {
  if (const auto abandoned = find_waiting(release.call); abandoned != handoffs_.end()) {
    abandon(abandoned, context);
  }
  ChannelPool::Slot* slot = station_.pool.find(release.call);
  if (slot == nullptr) return;
  station_.release(*slot, context, Cause::none, !release.handed_off && !release.moves_on);

  // Whether the leaving call moved or ended, there is now room for the one that waited.
  const auto handoff = std::ranges::find(handoffs_, release.call, &Handoff::leaving);
  if (handoff == handoffs_.end()) return;
  if (handoff->phase == Phase::reserving || !release.handed_off) {
    context.send(station_of(handoff->target),
                 ReserveCancel{handoff->reservation, handoff->leaving});
  }
  Newcomer waiting = std::move(handoff->waiting);
  handoffs_.erase(handoff);
  if (station_.pool.free_count() > 0) {
    give(waiting, station_.pool.seize(waiting.request.call, Zone::outer, context), {}, context);
  } else {
    admit(std::move(waiting), context);
  }
}

void Admissions::on_handoff_failure(const HandoffFailure& failure, Context& context) {
  const auto handoff = std::ranges::find(handoffs_, failure.call, &Handoff::leaving);
  if (handoff != handoffs_.end() && handoff->phase == Phase::moving)
    try_next_best(handoff, context);
}

void Admissions::on_neighbour_lost(CellId neighbour, Context& context) {
  const auto is_for_it = [&](const Handoff& handoff) {
    return handoff.waiting.neighbour == neighbour;
  };
  for (Iterator relay; (relay = std::ranges::find_if(handoffs_, is_for_it)) != handoffs_.end();)
    call_off(relay, context);

  // A call that is moving already talks to the target itself, and may still get there.
  const auto is_stuck = [&](const Handoff& handoff) {
    return handoff.target == neighbour && handoff.phase == Phase::reserving;
  };
  for (Iterator stuck; (stuck = std::ranges::find_if(handoffs_, is_stuck)) != handoffs_.end();) {
    try_next_best(stuck, context);
  }
}

void Admissions::on_mobiles_lost(Context& context) {
  while (!handoffs_.empty()) abandon(handoffs_.begin(), context);
  for (ChannelPool::Slot& slot : station_.pool.slots()) {
    if (slot.state == ChannelState::busy) station_.release(slot, context, Cause::mobiles_lost);
  }
}

void Admissions::expire(Context& context) {
  const auto is_overdue = [&](const Handoff& handoff) {
    return handoff.deadline <= context.now(Clock::protocol);
  };
  for (Iterator late; (late = std::ranges::find_if(handoffs_, is_overdue)) != handoffs_.end();) {
    if (late->phase == Phase::reserving) station_.table.find(late->target)->is_unresponsive = true;
    try_next_best(late, context);
  }
  for (const Handoff& handoff : handoffs_) station_.alarm.ring_by(handoff.deadline, context);
}

void Admissions::try_next_best(Iterator handoff, Context& context) {
  Handoff failed = call_off(handoff, context);
  failed.waiting.failed_targets.push_back(failed.target);
  admit(std::move(failed.waiting), context);
}

/// A mobile has given up already, but a neighbour must be told.
void Admissions::abandon(Iterator handoff, Context& context) {
  const Newcomer waiting = call_off(handoff, context).waiting;
  if (waiting.neighbour != CellId::none) give(waiting, nullptr, {}, context);
}

Admissions::Handoff Admissions::call_off(Iterator handoff, Context& context) {
  Handoff ended = std::move(*handoff);
  handoffs_.erase(handoff);
  station_.set_state(*station_.pool.find(ended.leaving), ChannelState::busy);
  context.send(station_of(ended.target), ReserveCancel{ended.reservation, ended.leaving});
  return ended;
}

Admissions::Iterator Admissions::find_waiting(CallId call) {
  return std::ranges::find_if(
      handoffs_, [&](const Handoff& handoff) { return handoff.waiting.request.call == call; });
}

}  // namespace cellbed
