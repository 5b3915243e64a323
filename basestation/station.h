#pragma once

#include <memory>
#include <optional>
#include <string>

#include "basestation/admissions.h"
#include "basestation/grants.h"
#include "basestation/load_meter.h"
#include "basestation/reservations.h"
#include "basestation/revocations.h"
#include "basestation/station_state.h"
#include "model/protocol/address_book.h"
#include "model/protocol/node.h"

namespace cellbed {

/// A base station. It knows only its cell's number; the controller tells it the rest.
class alignas(kCacheLine) Station final : public Node {
 public:
  /// `address` is where other nodes can reach it.
  Station(CellId cell, std::string address);
  Station(const Station&) = delete;  // Its parts refer to its state.
  Station& operator=(const Station&) = delete;

  void start(std::span<const Message> stored, Context& context) override;
  void prepare_for(NodeId from, const Message& message) const override;
  void on_message(NodeId from, const Message& message, Context& context) override;
  void on_link_up(NodeId peer, Context& context) override;
  void on_link_down(NodeId peer, Context& context) override;
  void on_timer(Clock clock, Context& context) override;
  std::uint64_t scenario() const override { return state_.settings.scenario_alone; }
  NodeStatus status(Time now) const override;

 private:
  void handle(NodeId from, const Message& message, Context& context);
  void from_controller(const Message& message, Context& context);
  void from_mobiles(const Message& message, Context& context);
  void from_neighbour(CellId neighbour, const Message& message, Context& context);

  void from_borrower(NodeId borrower, const Message& message, Context& context);
  void on_offer_request(const OfferRequest& request, Context& context);
  void measure(Zone zone, const Need& need, Context& context);
  void on_release(const Release& release, Context& context);
  void report_load(Context& context);
  void configure(const Settings& settings, Context& context);

  /// Moves calls that must move, tells the others of any change, and cancels an alarm that nothing
  /// needs.
  void end_turn(Context& context);

  StationState state_;
  Grants grants_{state_};
  // A call reads from here up to the address, so `prepare_for` fetches that.
  Revocations revocations_{state_, grants_};
  std::unique_ptr<Supply> supply_;  ///< Null under `channels: fixed`.
  Reservations reservations_{state_};
  Admissions admissions_{state_, reservations_};
  LoadMeter meter_;
  std::optional<Report> published_;
  std::string address_;

  AddressBook addresses_;
};

}  // namespace cellbed
