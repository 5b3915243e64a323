#include "basestation/schemes/peers/peers.h"

namespace cellbed {

void Peers::restore(const Record& record, Context& context) {
  Granted::restore(record, context);
  if (const auto* held = std::get_if<HeldCarriers>(&record))
    holdings_.hold(held->carriers, context);
}

bool Peers::take(const CallRequest& request, bool has_room, Time asked_at, Context& context) {
  if (has_room || request.nearest != core().cell) return false;
  core().keep_waiting(request, asked_at, context);
  return true;
}

bool Peers::on_message(NodeId from, const Message& message, Context& context) {
  if (is_station(from)) return from_rival(cell_of(from), message, context);
  if (const auto* grant = std::get_if<Grant>(&message)) borrower_.want(grant->carriers);
  return Granted::on_message(from, message, context);
}

bool Peers::from_rival(CellId rival, const Message& message, Context& context) {
  if (const auto* query = std::get_if<LoanQuery>(&message)) {
    LoanOffer offer = holdings_.offer(*query);
    offer.keeps_its_own = !borrower_.can_reach_enough();
    context.send(station_of(rival), std::move(offer));
    return false;
  }
  if (const auto* claim = std::get_if<Claim>(&message)) {
    if (!borrower_.yields_to(rival, *claim, context)) {
      context.send(station_of(rival), RevokeReply{claim->attempt, false});
      return false;
    }
    revocations().vacate(station_of(rival), {claim->attempt, claim->carriers});
  } else if (const auto* offer = std::get_if<LoanOffer>(&message)) {
    borrower_.on_offer(rival, *offer, context);
  } else if (const auto* reply = std::get_if<RevokeReply>(&message)) {
    borrower_.on_answer(rival, *reply, context);
  }
  return true;
}

void Peers::on_link_down(NodeId peer, Context& context) {
  Granted::on_link_down(peer, context);
  borrower_.on_link_down(cell_of(peer));
}

void Peers::end_turn(Context& context) {
  borrower_.advance(context);
  Granted::end_turn(context);
}

std::string Peers::trouble() const {
  const std::vector<CellId> missed = borrower_.missed();
  return missed.empty() ? "" : "it can claim no carrier without " + name_cells(missed);
}

void Peers::on_granted(std::span<const Carrier> carriers, Context& context) {
  holdings_.add_own(carriers);
  context.store(StoredGrants{holdings_.own(), epoch()});
}

void Peers::on_revoking(std::span<const Carrier> carriers, Context& context) {
  if (holdings_.remove_own(carriers)) context.store(StoredGrants{holdings_.own(), epoch()});
}

void Peers::on_given_up(std::span<const Carrier> carriers, Context& context) {
  holdings_.on_given_up(carriers, context);
}

}  // namespace cellbed
