#pragma once

// What nodes say to each other. proto/cellbed/v1/node.proto is the same protocol on the wire, and
// explains each field; docs/protocol.md shows the exchanges.

#include <cstdint>
#include <limits>
#include <string>
#include <variant>
#include <vector>

#include "model/geometry/network.h"
#include "model/ids.h"
#include "model/learning.h"
#include "model/spectrum.h"
#include "model/time.h"
#include "model/traffic.h"
#include "model/util/names.h"

namespace cellbed {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The cost of an offer from a full station that can try to get another carrier.
inline constexpr double kLastResort = std::numeric_limits<double>::max();

/// Why a call gets no channel.
enum class Denial : std::uint8_t {
  no_channel,
  undecided,  ///< A search ran out of steps.
  no_answer,
};

// Joining: any node and the controller.

struct Register {
  std::string address;
  std::uint64_t scenario = 0;
  Epoch epoch{};
  bool operator==(const Register&) const = default;
};

struct Refusal {
  std::string reason;
  bool operator==(const Refusal&) const = default;
};

struct Settings {
  struct Neighbour {
    CellId cell{};
    std::vector<CellId> neighbours;
    bool operator==(const Neighbour&) const = default;
  };
  std::uint64_t scenario = 0;
  std::string policy;
  double erlangs = 0;
  double tau = 0;
  Duration timeout{};
  std::uint32_t channels_per_carrier = 1;
  std::vector<Neighbour> neighbours;
  std::string channels;
  std::uint32_t carriers = 0;
  Duration report_every{};
  std::vector<ConflictSet> conflicts;
  std::uint32_t hops = 1;
  std::uint32_t guard_channels = 0;
  Learning learning{};
  std::uint32_t inner_carriers = 0;
  bool has_regions = false;
  double inner_share = 0;
  ZoneSettings zones;
  bool asks_for_each_call = false;
  std::uint64_t scenario_alone = 0;
  bool operator==(const Settings&) const = default;
};

struct Grant {
  std::vector<Carrier> carriers;
  Epoch epoch{};
  bool operator==(const Grant&) const = default;
};

struct Directory {
  struct Entry {
    CellId cell{};
    std::string address;
    bool operator==(const Entry&) const = default;
  };
  std::vector<Entry> stations;
  bool operator==(const Directory&) const = default;
};

// Calls: a mobile and the stations that it hears.

struct OfferRequest {
  RequestId request{};
  CallId call{};
  CellId nearest{};
  Zone zone{};
  bool is_handover = false;
  bool operator==(const OfferRequest&) const = default;
};

struct Offer {
  RequestId request{};
  CallId call{};
  double cost = kInfinity;
  bool needs_handoff = false;
  bool operator==(const Offer&) const = default;
};

struct CallRequest {
  RequestId request{};
  CallId call{};
  CellId nearest{};
  bool is_handoff = false;
  Heard heard;
  Zone zone{};
  bool is_handover = false;
  bool operator==(const CallRequest&) const = default;
};

struct CallReply {
  RequestId request{};
  CallId call{};
  Channel channel{};  ///< `none` is a refusal.
  Denial denial{};
  bool operator==(const CallReply&) const = default;
};

struct Release {
  CallId call{};
  bool handed_off = false;
  bool moves_on = false;
  bool operator==(const Release&) const = default;
};

struct Moved {
  CallId call{};
  Heard heard;
  Zone zone{};
  bool operator==(const Moved&) const = default;
};

struct HandoffCommand {
  CallId call{};
  CellId target{};
  bool operator==(const HandoffCommand&) const = default;
};

struct HandoffFailure {
  CallId call{};
  bool operator==(const HandoffFailure&) const = default;
};

// Neighbours: station to station.

struct Report {
  std::uint32_t free_channels = 0;
  double delta_l = kInfinity;
  std::uint32_t chain_hops = 0;
  double chain_delta_l = kInfinity;
  bool operator==(const Report&) const = default;
};

struct ReserveRequest {
  RequestId request{};
  CallId call{};
  std::uint32_t hops = 0;
  std::uint32_t spare = 0;
  bool operator==(const ReserveRequest&) const = default;
};

struct ReserveReply {
  RequestId request{};
  CallId call{};
  bool reserved = false;
  bool operator==(const ReserveReply&) const = default;
};

struct ReserveCancel {
  RequestId request{};
  CallId call{};
  bool operator==(const ReserveCancel&) const = default;
};

// Moving spectrum: a station and the controller.

struct Usage {
  std::vector<Carrier> calls;  ///< The carrier of each, in order. `none` if it is suspended.
  std::vector<Carrier> inner_calls;
  bool operator==(const Usage&) const = default;
};

struct ChannelRequest {
  RequestId request{};
  CallId call{};
  Zone zone{};
  bool operator==(const ChannelRequest&) const = default;
};

struct ChannelReply {
  RequestId request{};
  CallId call{};
  std::vector<Carrier> onto;  ///< Empty is a refusal.
  Denial denial{};
  bool operator==(const ChannelReply&) const = default;
};

struct Revoke {
  Epoch epoch{};
  std::vector<Carrier> carriers;
  std::vector<Carrier> onto;
  std::uint32_t may_suspend = 0;
  bool drains = false;
  bool operator==(const Revoke&) const = default;
};

struct RevokeReply {
  Epoch epoch{};
  bool given_up = false;
  std::uint32_t moved = 0;
  bool operator==(const RevokeReply&) const = default;
};

// Repacking: a station and a mobile that it serves.

struct Retune {
  CallId call{};
  Channel from{};  ///< `none` ends a suspension,
  Channel to{};    ///< and `none` here begins one.
  bool operator==(const Retune&) const = default;
};

struct RetuneDone {
  CallId call{};
  Channel from{};
  bool operator==(const RetuneDone&) const = default;
};

// Re-planning: a station to the controller.

struct LoadReport {
  Time at{};
  Duration span{};
  std::uint32_t offered = 0;
  std::uint32_t found_full = 0;
  bool operator==(const LoadReport&) const = default;
};

// Borrowing: station to station, before a Revoke.

struct LoanQuery {
  Epoch attempt{};
  bool operator==(const LoanQuery&) const = default;
};

struct LoanOffer {
  struct Entry {
    Carrier carrier{};
    std::uint32_t calls = 0;
    bool is_held = false;
    bool is_own = false;
    bool operator==(const Entry&) const = default;
  };
  Epoch attempt{};
  std::uint32_t free_channels = 0;
  std::vector<Entry> carriers;
  bool keeps_its_own = false;
  bool operator==(const LoanOffer&) const = default;
};

// Only stored.

enum class PlanReason : std::uint8_t { first, degradation, timetable, requested, restored };
template <>
inline constexpr auto kNames<PlanReason> = names("first", "degradation", "timetable", "requested",
                                                 "restored");

struct StoredPlan {
  std::uint64_t scenario = 0;
  std::uint32_t number = 0;
  Time at{};
  PlanReason reason{};
  Loads loads;
  Plan plan;
  bool operator==(const StoredPlan&) const = default;
};

struct Holding {
  std::uint64_t scenario = 0;
  CellId cell{};
  Epoch epoch{};
  std::vector<Carrier> carriers;  ///< All that the cell could be holding, in order.
  std::vector<Carrier> revoking;  ///< Those of them that an unfinished transfer has asked for.
  bool operator==(const Holding&) const = default;
};

using Message = std::variant<Register, Refusal, Settings, Grant, Directory, OfferRequest, Offer,
                             CallRequest, CallReply, Release, HandoffCommand, HandoffFailure,
                             Report, ReserveRequest, ReserveReply, ReserveCancel, Usage,
                             ChannelRequest, ChannelReply, Revoke, RevokeReply, Retune, RetuneDone,
                             Holding, LoadReport, LoanQuery, LoanOffer, StoredPlan, Moved>;

/// The index of one of Message's alternatives.
enum class MessageType : std::uint8_t {};
template <>
inline constexpr auto kNames<MessageType> =
    names("register", "refusal", "settings", "grant", "directory", "offer_request", "offer",
          "call_request", "call_reply", "release", "handoff_command", "handoff_failure", "report",
          "reserve_request", "reserve_reply", "reserve_cancel", "usage", "channel_request",
          "channel_reply", "revoke", "revoke_reply", "retune", "retune_done", "holding",
          "load_report", "loan_query", "loan_offer", "stored_plan", "moved");
static_assert(kNames<MessageType>.size() == std::variant_size_v<Message>);

inline MessageType type_of(const Message& message) {
  return static_cast<MessageType>(message.index());
}

}  // namespace cellbed
