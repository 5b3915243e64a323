#include "basestation/channel_pool.h"

#include <algorithm>

#include "model/spectrum.h"

namespace cellbed {

bool ChannelPool::add(Carrier carrier, std::uint32_t channels_per_carrier) {
  Channel channel = first_channel_of(carrier, channels_per_carrier);
  auto place = std::ranges::lower_bound(slots_, channel, {}, &Slot::channel);
  if (place != slots_.end() && place->channel == channel) return false;
  for (std::uint32_t i = 0; i < channels_per_carrier; ++i, channel = next(channel)) {
    place = slots_.insert(place, {.channel = channel}) + 1;
  }
  free_count_ += channels_per_carrier;
  return true;
}

ChannelPool::Slot* ChannelPool::seize(CallId call, Context& context) {
  Slot* slot = find(CallId::none);
  if (slot == nullptr) return nullptr;
  context.record({.kind = EventKind::seized, .call = call, .channel = slot->channel});
  slot->call = call;
  slot->state = ChannelState::reserved;
  --free_count_;
  return slot;
}

void ChannelPool::release(Slot& slot, Cause cause, Context& context) {
  context.record(
      {.kind = EventKind::freed, .cause = cause, .call = slot.call, .channel = slot.channel});
  slot.call = CallId::none;
  slot.state = ChannelState::free;
  ++free_count_;
}

}  // namespace cellbed
