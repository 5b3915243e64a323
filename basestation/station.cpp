#include "basestation/station.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "basestation/borrower.h"
#include "basestation/channel_requests.h"
#include "model/util/prefetch.h"
#include "model/util/text.h"

namespace cellbed {

Station::Station(CellId cell, std::string address)
    : state_{.cell = cell}, address_(std::move(address)) {}

void Station::start(std::span<const Message> stored, Context& context) {
  for (const Message& record : stored) {
    if (const auto* holding = std::get_if<Holding>(&record)) {
      grants_.hold(holding->carriers, context);
    } else {
      from_controller(record, context);
    }
  }
  end_turn(context);
}

void Station::prepare_for(NodeId from, const Message& message) const {
  const NeighbourTable& table = state_.table;
  if (std::holds_alternative<Report>(message)) {
    table.prepare_for(cell_of(from));
    return;
  }
  prefetch_between(&state_, &state_.settings);
  // A release only counts down in a row or two, and nothing waits for that.
  if (!std::holds_alternative<Release>(message)) prefetch(table.rows().data(), table.rows().size());
  if (std::holds_alternative<OfferRequest>(message)) return;
  prefetch_between(&revocations_, &address_);
  state_.pool.prepare_for_call();
  if (std::holds_alternative<CallRequest>(message)) admissions_.prepare_for_handoff();
}

void Station::on_message(NodeId from, const Message& message, Context& context) {
  if (const auto* report = std::get_if<Report>(&message)) {
    state_.on_report(cell_of(from), *report, context.now(Clock::protocol));
    // Most messages are these, and only under `chain` does anything follow from one.
    if (state_.policy != nullptr && state_.policy->chains()) end_turn(context);
  } else if (const auto* inquiry = std::get_if<OfferRequest>(&message)) {
    if (from == NodeId::mobiles) on_offer_request(*inquiry, context);  // An offer binds nothing.
  } else {
    handle(from, message, context);
  }
}

/// Out of line, so that a report does not pay for its stack frame.
[[gnu::noinline]] void Station::handle(NodeId from, const Message& message, Context& context) {
  const bool has_call_to_answer =
      std::holds_alternative<CallRequest>(message) || !state_.waiting.entries.empty();
  if (from == NodeId::mobiles) {
    from_mobiles(message, context);
  } else if (supply_ && !supply_->on_message(from, message, context)) {
    return;
  } else if (from == NodeId::controller) {
    from_controller(message, context);
  } else if (is_station(from)) {
    from_neighbour(cell_of(from), message, context);
    from_borrower(from, message, context);
  }
  end_turn(context);
  if (!state_.pool.has_outer_channels() && has_call_to_answer && state_.waiting.entries.empty())
    report_load(context);
}

/// A station that has no settings yet holds nothing, and can say so.
void Station::from_borrower(NodeId borrower, const Message& message, Context& context) {
  if (state_.policy != nullptr && state_.channel_policy != ChannelPolicy::lcar) return;
  if (const auto* query = std::get_if<LoanQuery>(&message)) {
    context.send(borrower, loan_offer(*query, state_, grants_));
  } else if (const auto* revoke = std::get_if<Revoke>(&message)) {
    revocations_.on_revoke(borrower, {revoke->epoch, revoke->carriers});
  }
}

void Station::from_neighbour(CellId neighbour, const Message& message, Context& context) {
  NeighbourTable::Row* row = state_.table.find(neighbour);
  if (row == nullptr) return;
  row->is_unresponsive = false;
  if (const auto* request = std::get_if<ReserveRequest>(&message)) {
    if (admissions_.is_waiting(request->call) || state_.waiting.find(request->call) != nullptr ||
        revocations_.is_suspended(request->call)) {
      // The neighbour has lost this call and does not know yet. It must not get two channels here.
      context.send(station_of(neighbour), ReserveReply{request->request, request->call, false});
    } else {
      admissions_.on_reserve_request(neighbour, *request, context);
    }
  } else if (const auto* reply = std::get_if<ReserveReply>(&message)) {
    admissions_.on_reserve_reply(neighbour, *reply, context);
  } else if (const auto* cancel = std::get_if<ReserveCancel>(&message)) {
    admissions_.on_reserve_cancel(neighbour, *cancel, context);
  }
}

void Station::from_mobiles(const Message& message, Context& context) {
  if (const auto* request = std::get_if<CallRequest>(&message)) {
    reservations_.forget(request->call);
    admissions_.on_call_request(*request, context);
  } else if (const auto* release = std::get_if<Release>(&message)) {
    on_release(*release, context);
  } else if (const auto* moved = std::get_if<Moved>(&message)) {
    state_.on_moved(*moved);
  } else if (const auto* failure = std::get_if<HandoffFailure>(&message)) {
    admissions_.on_handoff_failure(*failure, context);
  } else if (const auto* done = std::get_if<RetuneDone>(&message)) {
    revocations_.on_retune_done(*done, context);
  }
}

/// Out of line, like `handle`.
[[gnu::noinline]] void Station::on_offer_request(const OfferRequest& request, Context& context) {
  const Need need = state_.need_of(request);
  Choice choice = state_.choose(request.nearest, need, state_.timeouts.hops);
  if (request.nearest == state_.cell && state_.policy != nullptr) {
    // With no carrier it has no call that could end, so it reports when it has refused one.
    const bool must_be_asked = !state_.pool.has_outer_channels() && meter_.reports();
    if ((supply_ && state_.could_be_supplied(need)) || must_be_asked)
      choice.cost = std::min(choice.cost, kLastResort);
    if (!request.is_handover) measure(request.zone, need, context);
    if (choice.cost == kInfinity) state_.count_refusal(request);
  }
  context.send(NodeId::mobiles,
               Offer{request.request, request.call, choice.cost, choice.target != CellId::none});
}

void Station::measure(Zone zone, const Need& need, Context& context) {
  const Time now = context.now(Clock::scenario);
  const ChannelPool& pool = state_.pool;
  const bool has_room = state_.has_room(need);
  if (state_.overflow && state_.overflow->on_arrival(zone, has_room, pool.open_count(), now))
    context.record(
        {.kind = EventKind::adapted, .value = state_.overflow->threshold(pool.open_count())});
  if (need.zone == Zone::inner || need.is_barred) return;
  meter_.count(!has_room, now);
  state_.delta_l.on_arrival(pool.open_count(), pool.free_count(), now);
}

void Station::on_release(const Release& release, Context& context) {
  // A report can set off a new plan. When a call simply ends, no decision is there to race with it.
  if (admissions_.empty() && revocations_.is_settled()) report_load(context);
  reservations_.forget(release.call);
  state_.waiting.forget(release.call);
  revocations_.on_release(release.call, context);
  admissions_.on_release(release, context);
}

void Station::report_load(Context& context) {
  if (meter_.reports() && state_.is_linked(NodeId::controller)) meter_.report_if_due(context);
}

void Station::from_controller(const Message& message, Context& context) {
  if (const auto* settings = std::get_if<Settings>(&message)) {
    configure(*settings, context);
  } else if (const auto* grant = std::get_if<Grant>(&message)) {
    if (state_.policy != nullptr && grants_.on_grant(*grant, context))
      revocations_.on_grant(*grant);
  } else if (const auto* revoke = std::get_if<Revoke>(&message)) {
    if (state_.policy != nullptr && grants_.on_revoke(*revoke, context))
      revocations_.on_revoke(NodeId::controller, *revoke);
  } else if (const auto* directory = std::get_if<Directory>(&message)) {
    for (const auto& [cell, address] : addresses_.learn(*directory, context)) {
      // One link serves both ways, and the lower number dials.
      if (state_.cell < cell) context.dial(station_of(cell), address);
    }
  } else if (const auto* refusal = std::get_if<Refusal>(&message)) {
    context.fail("the controller refused this station: " + refusal->reason);
  }
}

void Station::configure(const Settings& settings, Context& context) {
  // A controller with other settings has another scenario, and would have refused us.
  if (state_.policy != nullptr) return;
  const auto channels = named<ChannelPolicy>(settings.channels);
  if (channels) state_.policy = find_station_policy(settings.policy);
  if (state_.policy == nullptr) {
    context.fail(fmt::format("this station has no policy {}",
                             in_quotes(channels ? settings.policy : settings.channels)));
    return;
  }
  state_.settings = settings;
  state_.guard_channels = settings.guard_channels;
  meter_.configure(settings.report_every);
  context.store(settings);
  state_.channel_policy = *channels;
  if (channels == ChannelPolicy::lcar) supply_ = std::make_unique<Borrower>(state_, grants_);
  if (controller_packs(*channels))
    supply_ = std::make_unique<ChannelRequests>(state_, revocations_);
  admissions_.set_supply(supply_.get());
  state_.delta_l.configure(settings);
  state_.pool.configure(settings.channels_per_carrier, settings.carriers);
  if (settings.inner_carriers > 0 && !settings.has_regions) {
    state_.overflow = std::make_unique<OverflowControl>(
        settings, state_.policy->hands_off() || supply_ != nullptr);
    for (std::size_t i = 0; i < settings.inner_carriers; ++i)
      state_.pool.add(id_at<Carrier>(settings.carriers + i));
  }
  state_.timeouts = {settings.timeout, settings.hops};
  state_.table.configure(settings.neighbours, state_.policy->cost);
}

void Station::on_link_up(NodeId peer, Context& context) {
  state_.links.insert(peer);
  if (peer == NodeId::controller) {
    context.send(peer, Register{address_, state_.settings.scenario, grants_.epoch()});

  } else if (is_station(peer)) {
    state_.table.link_up(cell_of(peer));
    if (published_ && state_.table.find(cell_of(peer)) != nullptr) context.send(peer, *published_);
    if (supply_) end_turn(context);  // It may have waited for this station.
  }
}

void Station::on_link_down(NodeId peer, Context& context) {
  state_.links.erase(peer);
  revocations_.on_link_down(peer);
  if (supply_) supply_->on_link_down(peer, context);
  if (peer == NodeId::mobiles) {
    state_.waiting.entries.clear();
    revocations_.on_mobiles_lost(context);
    admissions_.on_mobiles_lost(context);

  } else if (is_station(peer)) {
    state_.table.link_down(cell_of(peer));
    admissions_.on_neighbour_lost(cell_of(peer), context);
  }
  end_turn(context);
}

void Station::on_timer(Clock /*clock*/, Context& context) {
  state_.alarm.rang();
  reservations_.expire(context);
  admissions_.expire(context);
  state_.stop_waiting(context.now(Clock::protocol), Denial::no_answer, context);
  if (supply_) supply_->expire(context);
  end_turn(context);
}

void Station::end_turn(Context& context) {
  // The controller plans its next step when it has our answer, so the usage must get there first.
  if (!revocations_.is_settled()) revocations_.move_calls(context);
  if (state_.overflow && state_.settings.zones.moves_back) revocations_.move_back(context);
  if (supply_) supply_->end_turn(context);
  const bool is_supplied = !supply_ || supply_->is_idle();
  if (!revocations_.is_settled()) revocations_.answer(is_supplied, context);
  if (admissions_.empty() && reservations_.empty() && state_.waiting.entries.empty() && is_supplied)
    state_.alarm.cancel(context);

  if (state_.policy == nullptr || !state_.policy->hands_off()) return;
  const Report report = state_.report();
  if (report == published_) return;
  published_ = report;
  for (const NodeId neighbour : state_.table.linked()) context.send(neighbour, report);
}

NodeStatus Station::status(Time now) const {
  const ChannelPool& pool = state_.pool;
  NodeStatus status{.node = station_of(state_.cell),
                    .is_ready = grants_.has_had_one() && (!supply_ || supply_->is_ready()),
                    .report = state_.report()};
  const auto in_use = std::ranges::count_if(
      pool.slots(), [](const auto& slot) { return slot.call != CallId::none; });
  status.summary = !grants_.has_had_one()
                       ? "waiting for the controller"
                       : fmt::format("{} of {} in use, policy {}", in_use,
                                     counted(pool.size(), "channel"), state_.settings.policy);
  if (supply_ && !supply_->missed().empty())
    status.summary += "; it can claim no carrier without " + name_cells(supply_->missed());
  for (const ChannelPool::Slot& slot : pool.slots()) {
    status.channels.push_back({slot.channel, slot.state, slot.call,
                               slot.is_closing ? pool.carrier_of(slot) : Carrier::none});
  }
  for (const NeighbourTable::Row& row : state_.table.rows()) {
    status.table.push_back(
        row.is_silent()
            ? NodeStatus::TableRow{row.cell, std::nullopt, {}, row.movable_calls}
            : NodeStatus::TableRow{row.cell, row.report, now - row.reported_at, row.movable_calls});
  }
  return status;
}

}  // namespace cellbed
