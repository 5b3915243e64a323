#include "basestation/schemes/packed/packed.h"

namespace cellbed {

Packed::Packed(StationCore& core, Retunes& retunes)
    : Granted(core, retunes),
      retunes_(retunes),
      policy_(named<ChannelPolicy>(core.settings.channels).value()),
      asks_(core.settings.asks_for_each_call ? Asks::for_each_call : traits_of(policy_).asks) {}

bool Packed::take(const CallRequest& request, bool has_room, Time asked_at, Context& context) {
  if (has_room ? asks_ == Asks::when_full : request.nearest != core().cell) return false;
  const Carrier open = asks_ == Asks::for_each_carrier
                           ? core().pool.partly_used_carrier(core().need_of(request).zone)
                           : Carrier::none;
  if (open != Carrier::none) {
    core().serve(request, {&open, 1}, {}, context);
  } else if (core().is_linked(NodeId::controller)) {
    core().keep_waiting(request, asked_at, context);
  } else {
    core().serve(request, {}, Denial::no_answer, context);
  }
  return true;
}

bool Packed::on_message(NodeId from, const Message& message, Context& context) {
  const auto* reply = std::get_if<ChannelReply>(&message);
  if (reply != nullptr && from == NodeId::controller) on_reply(*reply, context);
  return Granted::on_message(from, message, context);
}

void Packed::on_reply(const ChannelReply& reply, Context& context) {
  reported_.reset();  // The controller has counted the call, whatever becomes of it.
  WaitingCalls::Entry* waiting = core().waiting.find(reply.call);
  if (waiting == nullptr || waiting->asked != reply.request) return;
  const bool is_admitted = !reply.onto.empty();
  if (is_admitted && !core().has_room(core().need_of(waiting->request)) &&
      ++waiting->failures < WaitingCalls::kMostFailures) {
    waiting->asked = RequestId::none;
    return;
  }
  const bool is_binding =
      is_ideal(policy_) || (asks_ == Asks::for_each_call && reply.denial == Denial::no_channel);
  if (is_admitted || !is_binding) {
    core().serve(waiting->request, reply.onto, is_admitted ? Denial::undecided : reply.denial,
                 context);
  } else {
    core().answer(waiting->request, nullptr, context);
  }
  core().waiting.forget(reply.call);
}

void Packed::on_link_down(NodeId peer, Context& context) {
  Granted::on_link_down(peer, context);
  if (peer != NodeId::controller) return;
  reported_.reset();
  core().stop_waiting(kNever, Denial::no_answer, context);
}

/// The controller acts on a request or an answer by the usage that it has, so that goes first.
void Packed::end_turn(Context& context) {
  if (core().is_linked(NodeId::controller)) {
    report_usage(context);
    ask_for_waiting_calls(context);
  }
  Granted::end_turn(context);
}

void Packed::report_usage(Context& context) {
  usage_.calls.assign(retunes_.suspended_calls(Zone::outer), Carrier::none);
  usage_.inner_calls.assign(retunes_.suspended_calls(Zone::inner), Carrier::none);
  for (const ChannelPool::Slot& slot : core().pool.slots()) {
    if (slot.call == CallId::none || slot.state == ChannelState::vacating) continue;
    const Carrier carrier = core().pool.carrier_of(slot);
    if (core().is_in_spectrum(carrier))
      (slot.zone == Zone::outer ? usage_.calls : usage_.inner_calls).push_back(carrier);
  }
  if (usage_ != reported_) {
    reported_ = usage_;
    context.send(NodeId::controller, usage_);
  }
}

void Packed::ask_for_waiting_calls(Context& context) {
  for (WaitingCalls::Entry& waiting : core().waiting.entries) {
    if (waiting.asked != RequestId::none) continue;
    waiting.asked = last_request_ = next(last_request_);
    const Zone zone = core().settings.has_regions ? waiting.request.zone : Zone::outer;
    context.send(NodeId::controller, ChannelRequest{waiting.asked, waiting.request.call, zone});
  }
}

}  // namespace cellbed
