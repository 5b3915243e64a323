#include "basestation/core/station_core.h"

#include <algorithm>

#include "base/invariant.h"

namespace cellbed {

void StationCore::configure(const Settings& given) {
  settings = given;
  timeouts = {settings.timeout, settings.hops};
  meter.configure(settings.report_every);
  pool.configure(settings.channels_per_carrier, settings.carriers);
}

void StationCore::open_inner_zone(bool can_make_room) {
  if (settings.inner_carriers == 0 || settings.has_regions) return;
  overflow = std::make_unique<OverflowControl>(settings, can_make_room);
  for (std::size_t i = 0; i < settings.inner_carriers; ++i)
    pool.add(id_at<Carrier>(settings.carriers + i));
}

std::vector<Carrier> StationCore::shared_carriers() const {
  std::vector<Carrier> carriers = pool.carriers();
  std::erase_if(carriers, [&](Carrier carrier) { return !is_in_spectrum(carrier); });
  return carriers;
}

Need StationCore::inner_need(CallId call, Need outer) const {
  if (settings.has_regions || pool.free_count(Zone::inner) > 0)
    return {Zone::inner, outer.is_handover};
  if (!overflow) return outer;
  const std::optional<std::uint32_t> spare = overflow->spare_needed(call, pool.open_count());
  if (!outer.is_handover) outer.spare = std::max(outer.spare, spare.value_or(0));
  outer.is_barred = !spare || (!outer.is_handover && *spare > 0 && *spare == pool.open_count());
  return outer;
}

void StationCore::count_arrival(Zone zone, const Need& need, Context& context) {
  const Time now = context.now(Clock::scenario);
  if (overflow && overflow->on_arrival(zone, has_room(need), pool.open_count(), now))
    context.record({.kind = EventKind::adapted, .value = overflow->threshold(pool.open_count())});
  if (need.zone == Zone::inner || need.is_barred) return;
  meter.count(!has_room(need), now);
  watcher.on_arrival(now);
}

void StationCore::report_load(Context& context) {
  if (meter.reports() && is_linked(NodeId::controller)) meter.report_if_due(context);
}

void StationCore::set_state(ChannelPool::Slot& slot, ChannelState state) {
  const bool was_movable = slot.is_movable();
  slot.state = state;
  if (slot.is_movable() != was_movable)
    watcher.on_movable(pool.caller_on(slot).heard, slot.is_movable());
}

void StationCore::on_moved(const Moved& moved) {
  ChannelPool::Slot* slot = pool.find(moved.call);
  if (slot == nullptr) return;
  if (slot->is_movable()) {
    watcher.on_movable(pool.caller_on(*slot).heard, false);
    watcher.on_movable(moved.heard, true);
  }
  pool.caller_on(*slot) = {moved.heard, moved.zone};
}

void StationCore::answer(const CallRequest& request, ChannelPool::Slot* slot, Context& context,
                         Denial denial) {
  if (slot == nullptr) {
    if (!request.is_handoff) count_refusal(request);
    context.send(NodeId::mobiles, CallReply{request.request, request.call, Channel::none, denial});
    return;
  }
  invariant(slot->call == request.call, "a call is given only a channel that was seized for it");
  if (slot->state == ChannelState::reserved) {
    pool.caller_on(*slot) = {request.heard, request.zone};
    set_state(*slot, ChannelState::busy);
  }
  context.send(NodeId::mobiles, CallReply{request.request, request.call, slot->channel});
}

void StationCore::serve(const CallRequest& request, std::span<const Carrier> onto, Denial denial,
                        Context& context) {
  const Need need = need_of(request);
  answer(request, has_room(need) ? pool.seize(request.call, need.zone, context, onto) : nullptr,
         context, denial);
}

void StationCore::keep_waiting(const CallRequest& request, Time asked_at, Context& context) {
  waiting.entries.push_back({request, asked_at + timeouts.repacking()});
  alarm.ring_by(waiting.entries.back().deadline, context);
}

void StationCore::stop_waiting(Time time, Denial denial, Context& context) {
  std::erase_if(waiting.entries, [&](const WaitingCalls::Entry& entry) {
    entry.deadline <= time ? serve(entry.request, {}, denial, context)
                           : alarm.ring_by(entry.deadline, context);
    return entry.deadline <= time;
  });
}

void StationCore::release(ChannelPool::Slot& slot, Context& context, Cause cause, bool has_ended) {
  const Duration held = context.now(Clock::scenario) - slot.since;
  if (slot.zone == Zone::outer) watcher.on_release(held, has_ended);
  if (overflow) overflow->on_release(held, has_ended);
  set_state(slot, ChannelState::free);
  pool.release(slot, cause, context);
}

}  // namespace cellbed
