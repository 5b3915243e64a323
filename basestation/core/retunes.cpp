#include "basestation/core/retunes.h"

namespace cellbed {

void Retunes::move_back(Context& context) {
  for (ChannelPool::Slot& slot : core_.pool.slots()) {
    if (core_.pool.free_count(Zone::inner) == 0) return;
    if (slot.is_movable() && core_.pool.caller_on(slot).zone == Zone::inner)
      retune(slot, Zone::inner, {}, context);
  }
}

void Retunes::retune(ChannelPool::Slot& slot, Zone zone, std::span<const Carrier> preferred,
                     Context& context) {
  const Suspended call{slot.call, core_.pool.caller_on(slot), zone};
  core_.set_state(slot, ChannelState::vacating);
  ++vacating_;
  const Channel to = seat(call, preferred, context);
  if (to == Channel::none) suspended_.push_back(call);
  context.send(NodeId::mobiles, Retune{call.call, slot.channel, to});
}

/// `none` if no channel is free.
Channel Retunes::seat(const Suspended& call, std::span<const Carrier> preferred, Context& context) {
  ChannelPool::Slot* slot = core_.pool.seize(call.call, call.zone, context, preferred);
  if (slot == nullptr) return Channel::none;
  core_.pool.caller_on(*slot) = call.caller;
  core_.set_state(*slot, ChannelState::busy);
  return slot->channel;
}

void Retunes::resume(Context& context) {
  std::erase_if(suspended_, [&](const Suspended& call) {
    const Channel to = seat(call, {}, context);
    if (to != Channel::none) context.send(NodeId::mobiles, Retune{call.call, Channel::none, to});
    return to != Channel::none;
  });
}

template <class Predicate>
void Retunes::release_vacating(Predicate is_left, Cause cause, Context& context) {
  if (vacating_ == 0) return;
  for (ChannelPool::Slot& slot : core_.pool.slots()) {
    if (slot.state != ChannelState::vacating || !is_left(slot)) continue;
    core_.release(slot, context, cause);
    --vacating_;
  }
}

void Retunes::on_done(const RetuneDone& done, Context& context) {
  const auto is_left = [&](const auto& slot) {
    return slot.call == done.call && slot.channel == done.from;
  };
  release_vacating(is_left, Cause::none, context);
}

void Retunes::on_release(CallId call, Context& context) {
  std::erase_if(suspended_, [&](const Suspended& waiting) { return waiting.call == call; });
  release_vacating([&](const auto& slot) { return slot.call == call; }, Cause::none, context);
}

void Retunes::on_mobiles_lost(Context& context) {
  suspended_.clear();
  release_vacating([](const auto& /*slot*/) { return true; }, Cause::mobiles_lost, context);
}

}  // namespace cellbed
