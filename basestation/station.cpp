#include "basestation/station.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "analysis/transient_loss.h"
#include "model/util/text.h"

namespace cellbed {

Station::Station(CellId cell, std::string address)
    : state_{.cell = cell}, address_(std::move(address)) {}

void Station::start(std::span<const Message> stored, Context& context) {
  for (const Message& record : stored) from_controller(record, context);
  end_turn(context);
}

void Station::on_message(NodeId from, const Message& message, Context& context) {
  if (is_station(from)) {
    from_neighbour(cell_of(from), message, context);
  } else if (from == NodeId::mobiles) {
    from_mobiles(message, context);
  } else if (from == NodeId::controller) {
    from_controller(message, context);
  }
  end_turn(context);
}

void Station::from_neighbour(CellId neighbour, const Message& message, Context& context) {
  NeighbourTable::Row* row = state_.table.find(neighbour);
  if (row == nullptr) return;
  row->is_unresponsive = false;
  if (const auto* report = std::get_if<Report>(&message)) {
    row->report = *report;
    row->reported_at = context.now(Clock::protocol);
  } else if (const auto* request = std::get_if<ReserveRequest>(&message)) {
    if (admissions_.is_waiting(request->call)) {
      // The neighbour has lost this call and does not know yet. It must not get two channels here.
      context.send(station_of(neighbour), ReserveReply{request->request, request->call, false});
    } else {
      reservations_.on_request(neighbour, *request, context);
    }
  } else if (const auto* reply = std::get_if<ReserveReply>(&message)) {
    admissions_.on_reserve_reply(neighbour, *reply, context);
  } else if (const auto* cancel = std::get_if<ReserveCancel>(&message)) {
    reservations_.on_cancel(neighbour, *cancel, context);
  }
}

void Station::from_mobiles(const Message& message, Context& context) {
  if (const auto* inquiry = std::get_if<OfferRequest>(&message)) {
    const Choice choice = state_.choose(inquiry->nearest);
    context.send(NodeId::mobiles, Offer{inquiry->request, inquiry->call, choice.cost,
                                        choice.target != CellId::none});
  } else if (const auto* request = std::get_if<CallRequest>(&message)) {
    reservations_.forget(request->call);
    admissions_.on_call_request(*request, context);
  } else if (const auto* release = std::get_if<Release>(&message)) {
    reservations_.forget(release->call);
    admissions_.on_release(*release, context);
  } else if (const auto* failure = std::get_if<HandoffFailure>(&message)) {
    admissions_.on_handoff_failure(*failure, context);
  }
}

void Station::from_controller(const Message& message, Context& context) {
  if (const auto* settings = std::get_if<Settings>(&message)) {
    configure(*settings, context);
  } else if (const auto* grant = std::get_if<Grant>(&message)) {
    take(*grant, context);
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
  state_.policy = find_station_policy(settings.policy);
  if (state_.policy == nullptr) {
    context.fail(fmt::format("this station has no policy {}", in_quotes(settings.policy)));
    return;
  }
  settings_ = settings;
  context.store(settings_);
  state_.timeouts = {settings.timeout};
  state_.table.configure(settings.neighbours);
}

void Station::take(const Grant& grant, Context& context) {
  if (state_.policy == nullptr) return;
  const std::size_t held_before = held_.carriers.size();
  for (const Carrier carrier : grant.carriers) {
    const bool is_in_spectrum =
        std::size_t{number(carrier)} * settings_.channels_per_carrier <= limits::kChannels;
    if (is_in_spectrum && state_.pool.add(carrier, settings_.channels_per_carrier))
      held_.carriers.push_back(carrier);
  }
  if (held_.carriers.size() == held_before) return;
  context.store(held_);
  state_.delta_l = transient_loss(state_.pool.size(), settings_.erlangs, settings_.tau).delta_l;
}

void Station::on_link_up(NodeId peer, Context& context) {
  if (peer == NodeId::controller) {
    context.send(peer, Register{address_, settings_.scenario});
  } else if (is_station(peer)) {
    state_.table.link_up(cell_of(peer));
    if (published_) context.send(peer, *published_);
  }
}

void Station::on_link_down(NodeId peer, Context& context) {
  if (peer == NodeId::mobiles) {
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
  end_turn(context);
}

void Station::end_turn(Context& context) {
  if (admissions_.empty() && reservations_.empty()) state_.alarm.cancel(context);

  const Report report = state_.report();
  if (report == published_ || state_.policy == nullptr || !state_.policy->hands_off()) return;
  published_ = report;
  for (const NeighbourTable::Row& row : state_.table.rows()) {
    if (row.is_linked) context.send(station_of(row.cell), report);
  }
}

NodeStatus Station::status(Time now) const {
  const ChannelPool& pool = state_.pool;
  NodeStatus status{
      .node = station_of(state_.cell), .is_ready = pool.size() > 0, .report = state_.report()};
  status.summary = status.is_ready
                       ? fmt::format("{} of {} in use, policy {}", pool.size() - pool.free_count(),
                                     counted(pool.size(), "channel"), settings_.policy)
                       : "waiting for the controller";
  for (const ChannelPool::Slot& slot : pool.slots()) {
    status.channels.push_back({slot.channel, slot.state, slot.call});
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
