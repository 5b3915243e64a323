#include "basestation/revocations.h"

#include <algorithm>

namespace cellbed {

template <class Predicate>
void Revocations::call_off(Predicate is_void) {
  std::erase_if(open_, [&](const OpenRevoke& open) {
    if (!is_void(open)) return false;
    for (const Carrier carrier : open.revoke.carriers) station_.pool.set_closing(carrier, false);
    return true;
  });
  close_revoked_carriers();
}

void Revocations::on_revoke(NodeId from, Revoke revoke) {
  std::erase_if(revoke.carriers,
                [&](Carrier carrier) { return !station_.is_in_spectrum(carrier); });
  const Zone zone =
      revoke.carriers.empty() ? Zone::outer : station_.pool.zone_of(revoke.carriers.front());
  call_off([&](const OpenRevoke& open) { return open.from == from && open.zone == zone; });
  const bool is_refused = !revoke.drains && !can_clear(revoke, zone);
  open_.push_back({from, std::move(revoke), zone, is_refused});
  close_revoked_carriers();
}

void Revocations::on_grant(const Grant& grant) {
  call_off([&](const OpenRevoke& open) {
    return open.from == NodeId::controller &&
           std::ranges::find_first_of(grant.carriers, open.revoke.carriers) != grant.carriers.end();
  });
}

void Revocations::on_link_down(NodeId peer) {
  call_off([&](const OpenRevoke& open) { return open.from == peer; });
}

void Revocations::close_revoked_carriers() {
  for (const OpenRevoke& open : open_) {
    if (open.is_refused) continue;
    for (const Carrier carrier : open.revoke.carriers) station_.pool.set_closing(carrier, true);
  }
}

/// The sender may not know of the latest calls. One that is being handed off cannot also retune.
bool Revocations::can_clear(const Revoke& revoke, Zone zone) {
  std::int64_t room = station_.pool.free_count(zone) + std::int64_t{revoke.may_suspend};
  for (const Carrier carrier : revoke.carriers) {
    for (const ChannelPool::Slot& slot : station_.pool.slots_of(carrier)) {
      if (slot.state == ChannelState::reserved || slot.state == ChannelState::leaving) return false;
      if (slot.is_free() || slot.state == ChannelState::busy) --room;
    }
  }
  return room >= 0;
}

template <class Predicate>
void Revocations::release_vacating(Predicate is_left, Cause cause, Context& context) {
  if (vacating_ == 0) return;
  for (ChannelPool::Slot& slot : station_.pool.slots()) {
    if (slot.state != ChannelState::vacating || !is_left(slot)) continue;
    station_.release(slot, context, cause);
    --vacating_;
  }
}

void Revocations::on_retune_done(const RetuneDone& done, Context& context) {
  const auto is_left = [&](const auto& slot) {
    return slot.call == done.call && slot.channel == done.from;
  };
  release_vacating(is_left, Cause::none, context);
}

void Revocations::on_release(CallId call, Context& context) {
  std::erase_if(suspended_, [&](const Suspended& waiting) { return waiting.call == call; });
  release_vacating([&](const auto& slot) { return slot.call == call; }, Cause::none, context);
}

void Revocations::on_mobiles_lost(Context& context) {
  suspended_.clear();
  release_vacating([](const auto& /*slot*/) { return true; }, Cause::mobiles_lost, context);
}

void Revocations::move_calls(Context& context) {
  close_revoked_carriers();  // A claim that was under way may have brought one in.
  std::erase_if(suspended_, [&](const Suspended& call) {
    const Channel to = seat(call, {}, context);
    if (to != Channel::none) context.send(NodeId::mobiles, Retune{call.call, Channel::none, to});
    return to != Channel::none;
  });
  for (OpenRevoke& open : open_) {
    if (!open.is_refused) move_calls_off(open, context);
  }
}

void Revocations::move_calls_off(OpenRevoke& open, Context& context) {
  for (const Carrier carrier : open.revoke.carriers) {
    for (ChannelPool::Slot& slot : station_.pool.slots_of(carrier)) {
      if (slot.state != ChannelState::busy) continue;
      if (station_.pool.free_count(open.zone) == 0 && open.revoke.may_suspend == 0) return;
      ++open.moved;
      retune(slot, open.zone, open.revoke.onto, context);
    }
  }
}

void Revocations::move_back(Context& context) {
  for (ChannelPool::Slot& slot : station_.pool.slots()) {
    if (station_.pool.free_count(Zone::inner) == 0) return;
    if (slot.is_movable() && station_.pool.caller_on(slot).zone == Zone::inner)
      retune(slot, Zone::inner, {}, context);
  }
}

void Revocations::retune(ChannelPool::Slot& slot, Zone zone, std::span<const Carrier> preferred,
                         Context& context) {
  const Suspended call{slot.call, station_.pool.caller_on(slot), zone};
  station_.set_state(slot, ChannelState::vacating);
  ++vacating_;
  const Channel to = seat(call, preferred, context);
  if (to == Channel::none) suspended_.push_back(call);
  context.send(NodeId::mobiles, Retune{call.call, slot.channel, to});
}

/// `none` if no channel is free.
Channel Revocations::seat(const Suspended& call, std::span<const Carrier> preferred,
                          Context& context) {
  ChannelPool::Slot* slot = station_.pool.seize(call.call, call.zone, context, preferred);
  if (slot == nullptr) return Channel::none;
  station_.pool.caller_on(*slot) = call.caller;
  station_.set_state(*slot, ChannelState::busy);
  return slot->channel;
}

void Revocations::answer(bool is_at_rest, Context& context) {
  const auto is_empty = [&](Carrier carrier) {
    return std::ranges::all_of(station_.pool.slots_of(carrier),
                               [](const auto& slot) { return slot.call == CallId::none; });
  };
  for (auto open = open_.begin(); open != open_.end();) {
    const Revoke& revoke = open->revoke;
    const bool is_done = open->is_refused || std::ranges::all_of(revoke.carriers, is_empty);
    const bool has_news = is_done || (revoke.drains && !open->is_acknowledged);
    if (!has_news || (revoke.drains && (!is_at_rest || vacating_ > 0))) {
      ++open;
      continue;
    }
    const bool gives_up = is_done && !open->is_refused;
    if (gives_up) grants_.give_up(revoke.carriers, context);
    context.send(open->from, RevokeReply{revoke.epoch, gives_up, open->moved});
    open->is_acknowledged = true;
    open = is_done ? open_.erase(open) : open + 1;
  }
}

bool Revocations::is_suspended(CallId call) const {
  return std::ranges::count(suspended_, call, &Suspended::call) > 0;
}

}  // namespace cellbed
