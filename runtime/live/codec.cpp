#include "runtime/live/codec.h"

#include <cmath>

#include <fmt/core.h>

#include "cellbed/v1/node.pb.h"
#include "model/limits.h"
#include "model/util/text.h"

namespace cellbed {
namespace {

// Encoding.

template <class Body, class Wire>
Wire& put_ids(const Body& body, Wire* out) {
  if constexpr (requires { body.request; }) out->set_request(number(body.request));
  out->set_call(number(body.call));
  return *out;
}

void put_report(const Report& report, v1::Report* out) {
  out->set_free_channels(report.free_channels);
  out->set_delta_l(report.delta_l);
}

struct Encoder {
  v1::Message& out;

  void operator()(const Register& body) const {
    out.mutable_register_()->set_address(body.address);
    out.mutable_register_()->set_scenario(body.scenario);
  }
  void operator()(const Refusal& body) const { out.mutable_refusal()->set_reason(body.reason); }
  void operator()(const Settings& body) const {
    v1::Settings& wire = *out.mutable_settings();
    wire.set_scenario(body.scenario);
    wire.set_policy(body.policy);
    wire.set_erlangs(body.erlangs);
    wire.set_tau(body.tau);
    wire.set_timeout(body.timeout.count());
    wire.set_channels_per_carrier(body.channels_per_carrier);
    for (const Settings::Neighbour& neighbour : body.neighbours) {
      v1::Settings::Neighbour& entry = *wire.add_neighbours();
      entry.set_cell(number(neighbour.cell));
      for (const CellId cell : neighbour.neighbours) entry.add_neighbours(number(cell));
    }
  }
  void operator()(const Grant& body) const {
    v1::Grant& wire = *out.mutable_grant();
    for (const Carrier carrier : body.carriers) wire.add_carriers(number(carrier));
  }
  void operator()(const Directory& body) const {
    v1::Directory& wire = *out.mutable_directory();
    for (const auto& [cell, address] : body.stations) {
      v1::Directory::Entry& entry = *wire.add_stations();
      entry.set_cell(number(cell));
      entry.set_address(address);
    }
  }
  void operator()(const OfferRequest& body) const {
    put_ids(body, out.mutable_offer_request()).set_nearest(number(body.nearest));
  }
  void operator()(const Offer& body) const {
    v1::Offer& wire = put_ids(body, out.mutable_offer());
    wire.set_cost(body.cost);
    wire.set_needs_handoff(body.needs_handoff);
  }
  void operator()(const CallRequest& body) const {
    v1::CallRequest& wire = put_ids(body, out.mutable_call_request());
    wire.set_nearest(number(body.nearest));
    wire.set_is_handoff(body.is_handoff);
    for (const CellId cell : body.heard) wire.add_heard(number(cell));
  }
  void operator()(const CallReply& body) const {
    put_ids(body, out.mutable_call_reply()).set_channel(number(body.channel));
  }
  void operator()(const Release& body) const {
    put_ids(body, out.mutable_release()).set_handed_off(body.handed_off);
  }
  void operator()(const HandoffCommand& body) const {
    put_ids(body, out.mutable_handoff_command()).set_target(number(body.target));
  }
  void operator()(const HandoffFailure& body) const {
    put_ids(body, out.mutable_handoff_failure());
  }
  void operator()(const Report& body) const { put_report(body, out.mutable_report()); }
  void operator()(const ReserveRequest& body) const {
    put_ids(body, out.mutable_reserve_request());
  }
  void operator()(const ReserveReply& body) const {
    put_ids(body, out.mutable_reserve_reply()).set_reserved(body.reserved);
  }
  void operator()(const ReserveCancel& body) const { put_ids(body, out.mutable_reserve_cancel()); }
};

// Decoding.

template <class Number>
Number within(const char* what, Number value, double least, double most) {
  const auto real = static_cast<double>(value);
  if (least <= real && real <= most) return value;  // False for NaN.
  throw MalformedMessage(fmt::format("{} is out of range: {}", what, value));
}

CellId cell(std::uint32_t value) { return CellId{within("a cell", value, 1, limits::kCells)}; }
Channel channel(std::uint32_t value) {
  return Channel{within("a channel", value, 0, limits::kChannels)};
}

template <class Wire>
CallId call_of(const Wire& wire) {
  return CallId{within("a call", wire.call(), 1, kInfinity)};
}

/// A message that starts with a request's number and a call.
template <class Body, class Wire, class... Rest>
Body with_ids(const Wire& wire, Rest... rest) {
  return Body{RequestId{wire.request()}, call_of(wire), rest...};
}

Report get(const v1::Report& wire) {
  return {within("free_channels", wire.free_channels(), 0, limits::kChannels),
          within("delta_l", wire.delta_l(), -kInfinity, kInfinity)};
}

Settings get(const v1::Settings& wire) {
  Settings settings{
      wire.scenario(),
      wire.policy(),
      within("erlangs", wire.erlangs(), 0, limits::kErlangs),
      within("tau", wire.tau(), 0, limits::kTau),
      Duration{within("timeout", wire.timeout(), 1, 1e12)},
      within("channels_per_carrier", wire.channels_per_carrier(), 1, limits::kChannels),
      {}};
  within("the number of neighbours", wire.neighbours_size(), 0, limits::kNeighbours);
  for (const auto& neighbour : wire.neighbours()) {
    auto& entry = settings.neighbours.emplace_back(Settings::Neighbour{cell(neighbour.cell()), {}});
    for (const std::uint32_t value : neighbour.neighbours())
      entry.neighbours.push_back(cell(value));
  }
  return settings;
}

Grant get(const v1::Grant& wire) {
  Grant grant;
  for (const std::uint32_t value : wire.carriers()) {
    grant.carriers.push_back(Carrier{within("a carrier", value, 1, limits::kChannels)});
  }
  return grant;
}

Directory get(const v1::Directory& wire) {
  Directory directory;
  for (const auto& entry : wire.stations())
    directory.stations.push_back({cell(entry.cell()), entry.address()});
  return directory;
}

CallRequest get(const v1::CallRequest& wire) {
  within("the number of stations heard", wire.heard_size(), 1, limits::kHeardStations);
  Heard heard;
  for (const std::uint32_t value : wire.heard()) heard.push_back(cell(value));
  return with_ids<CallRequest>(wire, cell(wire.nearest()), wire.is_handoff(), heard);
}

}  // namespace

void encode(const Message& message, v1::Message& out) { std::visit(Encoder{out}, message); }

std::optional<Message> decode(const v1::Message& message) {
  using Wire = v1::Message;
  switch (message.body_case()) {
    case Wire::kRegister:
      return Register{message.register_().address(), message.register_().scenario()};
    case Wire::kRefusal: return Refusal{message.refusal().reason()};
    case Wire::kSettings: return get(message.settings());
    case Wire::kGrant: return get(message.grant());
    case Wire::kDirectory: return get(message.directory());
    case Wire::kOfferRequest:
      return with_ids<OfferRequest>(message.offer_request(),
                                    cell(message.offer_request().nearest()));
    case Wire::kOffer:
      return with_ids<Offer>(message.offer(),
                             within("cost", message.offer().cost(), -kInfinity, kInfinity),
                             message.offer().needs_handoff());
    case Wire::kCallRequest: return get(message.call_request());
    case Wire::kCallReply:
      return with_ids<CallReply>(message.call_reply(), channel(message.call_reply().channel()));
    case Wire::kRelease: return Release{call_of(message.release()), message.release().handed_off()};
    case Wire::kHandoffCommand:
      return HandoffCommand{call_of(message.handoff_command()),
                            cell(message.handoff_command().target())};
    case Wire::kHandoffFailure: return HandoffFailure{call_of(message.handoff_failure())};
    case Wire::kReport: return get(message.report());
    case Wire::kReserveRequest: return with_ids<ReserveRequest>(message.reserve_request());
    case Wire::kReserveReply:
      return with_ids<ReserveReply>(message.reserve_reply(), message.reserve_reply().reserved());
    case Wire::kReserveCancel: return with_ids<ReserveCancel>(message.reserve_cancel());
    case Wire::BODY_NOT_SET: break;
  }
  return std::nullopt;
}

void encode(const NodeStatus& status, v1::Status& out) {
  out.set_node(name(status.node));
  out.set_is_ready(status.is_ready);
  out.set_summary(status.summary);
  for (const NodeId peer : status.links) out.add_links(name(peer));
  if (!is_station(status.node)) return;

  for (const NodeStatus::ChannelUse& use : status.channels) {
    v1::Status::ChannelUse& wire = *out.add_channels();
    wire.set_channel(number(use.channel));
    wire.set_state(static_cast<v1::Status::ChannelUse::State>(use.state));
    wire.set_call(number(use.call));
  }
  put_report(status.report, out.mutable_report());
  for (const NodeStatus::TableRow& row : status.table) {
    v1::Status::TableRow& wire = *out.add_table();
    wire.set_cell(number(row.cell));
    if (row.report) put_report(*row.report, wire.mutable_report());
    wire.set_age(row.age.count());
    wire.set_movable_calls(row.movable_calls);
  }
}

NodeStatus decode(const v1::Status& status) {
  NodeStatus result{.node = decode_node(status.node()),
                    .is_ready = status.is_ready(),
                    .summary = status.summary(),
                    .report = get(status.report())};
  for (const std::string& peer : status.links()) result.links.push_back(decode_node(peer));
  for (const auto& use : status.channels()) {
    const int state = within("a channel's state", static_cast<int>(use.state()), 0,
                             kNames<ChannelState>.size() - 1);
    result.channels.push_back(
        {channel(use.channel()), static_cast<ChannelState>(state), CallId{use.call()}});
  }
  for (const auto& row : status.table()) {
    result.table.push_back({cell(row.cell()),
                            row.has_report() ? std::optional(get(row.report())) : std::nullopt,
                            decode_time(row.age()), row.movable_calls()});
  }
  return result;
}

Time decode_time(std::uint64_t microseconds) {
  return Time{within("a time", microseconds, 0, 0x1p62)};
}

NodeId decode_node(const std::string& text) {
  const auto node = node_named(text);
  if (!node) throw MalformedMessage(fmt::format("{} is not a node's name", in_quotes(text)));
  return *node;
}

}  // namespace cellbed
