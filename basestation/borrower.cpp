#include "basestation/borrower.h"

#include <algorithm>
#include <utility>

namespace cellbed {
namespace {

/// Taking back one's own carrier restores the plan, so it is worth some harm.
constexpr double kHarmOfLeavingThePlan = 0.2;

}  // namespace

Borrower::Borrower(StationState& station, Grants& grants) : station_(station), grants_(grants) {
  std::set<CellId> rivals;
  for (const ConflictSet& others : station.settings.conflicts)
    rivals.insert(others.begin(), others.end());
  rivals_.assign(rivals.begin(), rivals.end());
}

bool Borrower::take(const CallRequest& request, bool has_room, Time asked_at, Context& context) {
  if (has_room || request.nearest != station_.cell) return false;
  station_.keep_waiting(request, asked_at, context);
  return true;
}

bool Borrower::on_message(NodeId from, const Message& message, Context& context) {
  const CellId cell = cell_of(from);
  if (from == NodeId::controller) {
    const auto* grant = std::get_if<Grant>(&message);
    if (grant == nullptr) return true;
    unclaimed_.insert(grant->carriers.begin(), grant->carriers.end());
    failures_since_grant_ = 0;
  } else if (const auto* offer = std::get_if<LoanOffer>(&message)) {
    if (attempt_ && attempt_->number == offer->attempt && attempt_->claimed.empty() &&
        std::erase(attempt_->awaited, cell) > 0) {
      attempt_->offers[cell] = *offer;
      if (attempt_->awaited.empty()) claim(context);
    }
  } else if (const auto* query = std::get_if<LoanQuery>(&message)) {
    LoanOffer own = loan_offer(*query, station_, grants_);
    own.keeps_its_own = !can_reach_enough();
    context.send(from, own);
    return false;
  } else if (const auto* reply = std::get_if<RevokeReply>(&message)) {
    on_answer(cell, *reply, context);
  } else if (const auto* revoke = std::get_if<Revoke>(&message)) {
    return yields_to(cell, *revoke, context);
  }
  return true;
}

/// Of two claims to one carrier at the same time, the lower cell's stands.
bool Borrower::yields_to(CellId rival, const Revoke& revoke, Context& context) {
  if (!attempt_ ||
      std::ranges::find_first_of(attempt_->claimed, revoke.carriers) == attempt_->claimed.end())
    return true;
  if (station_.cell < rival) {
    context.send(station_of(rival), RevokeReply{revoke.epoch, false});
    return false;
  }
  fail(Denial::undecided, context);
  return true;
}

void Borrower::on_answer(CellId from, const RevokeReply& reply, Context& context) {
  if (!attempt_ || attempt_->number != reply.epoch || attempt_->claimed.empty() ||
      std::erase(attempt_->awaited, from) == 0)
    return;
  attempt_->moved += reply.moved;
  if (!reply.given_up) {
    fail(Denial::undecided, context);
  } else if (attempt_->awaited.empty()) {
    succeed(context);
  }
}

void Borrower::on_link_down(NodeId peer, Context& /*context*/) {
  if (attempt_ && std::ranges::count(attempt_->awaited, cell_of(peer)) > 0) attempt_.reset();
}

void Borrower::expire(Context& context) {
  if (!attempt_) return;
  if (attempt_->deadline > context.now(Clock::protocol)) {
    station_.alarm.ring_by(attempt_->deadline, context);
  } else if (attempt_->claimed.empty()) {
    claim(context);
  } else {
    attempt_.reset();
    station_.stop_waiting(kNever, Denial::no_answer, context);
  }
}

void Borrower::end_turn(Context& context) {
  std::vector<WaitingCalls::Entry>& waiting = station_.waiting.entries;
  std::erase_if(unclaimed_, [&](Carrier carrier) {
    return !grants_.is_own(carrier) || !station_.pool.slots_of(carrier).empty();
  });
  for (;;) {
    std::erase_if(waiting, [&](const WaitingCalls::Entry& entry) {
      if (!station_.has_room(station_.outer_need(entry.request.is_handover))) return false;
      station_.answer(entry.request, station_.pool.seize(entry.request.call, Zone::outer, context),
                      context);
      return true;
    });
    // With no call waiting, it takes nothing from an owner only because another is out of reach.
    const auto is_reached = [&](CellId rival) { return reaches(rival); };
    if (attempt_ ||
        (waiting.empty() && (unclaimed_.empty() || !std::ranges::all_of(rivals_, is_reached))))
      return;
    if (!can_reach_enough()) {
      station_.stop_waiting(kNever, Denial::no_answer, context);
      return;
    }
    poll(context);
  }
}

bool Borrower::can_reach_enough() const {
  return std::ranges::all_of(station_.settings.conflicts, [&](const ConflictSet& others) {
    return std::ranges::any_of(others, [&](CellId cell) { return reaches(cell); });
  });
}

std::vector<CellId> Borrower::missed() const {
  std::vector<CellId> cells = rivals_;
  std::erase_if(cells, [&](CellId rival) { return reaches(rival); });
  return cells;
}

void Borrower::poll(Context& context) {
  last_attempt_ = next(last_attempt_);
  attempt_ = Attempt{last_attempt_, station_.alarm.ring_after(station_.timeouts.reply, context)};
  for (const CellId rival : rivals_) {
    if (!reaches(rival)) continue;
    attempt_->awaited.push_back(rival);
    context.send(station_of(rival), LoanQuery{last_attempt_});
  }
  if (attempt_->awaited.empty()) claim(context);
}

void Borrower::claim(Context& context) {
  Attempt& attempt = *attempt_;

  std::optional<Loan> best;
  for (const Carrier carrier : IdRange<Carrier>{station_.settings.carriers}) {
    if (!station_.pool.slots_of(carrier).empty() ||
        (station_.waiting.entries.empty() && !unclaimed_.contains(carrier)))
      continue;
    std::optional<Loan> loan = loan_of(carrier, attempt.offers, station_.settings);
    if (loan && !grants_.is_own(carrier)) loan->harm += kHarmOfLeavingThePlan;
    if (!loan || (best && loan->harm >= best->harm)) continue;
    best = std::move(loan);
    attempt.claimed = {carrier};
  }
  if (!best) {
    const bool have_all_answered = attempt.awaited.empty();
    if (have_all_answered) unclaimed_.clear();  // It can still try for them when it is full.
    attempt_.reset();
    station_.stop_waiting(kNever, have_all_answered ? Denial::no_channel : Denial::no_answer,
                          context);
    return;
  }

  // What else it has been granted comes along, if none of those to be asked has it.
  for (const Carrier carrier : unclaimed_) {
    const auto has_it = [&](CellId cell) {
      return entry_for(carrier, attempt.offers[cell]) != nullptr;
    };
    if (std::ranges::count(attempt.claimed, carrier) == 0 &&
        std::ranges::none_of(best->asked, has_it))
      attempt.claimed.push_back(carrier);
  }
  std::ranges::sort(attempt.claimed);
  attempt.awaited = std::move(best->asked);
  attempt.deadline = station_.alarm.ring_after(station_.timeouts.move(), context);
  for (const CellId cell : attempt.awaited)
    context.send(station_of(cell), Revoke{attempt.number, attempt.claimed});
  if (attempt.awaited.empty()) succeed(context);
}

void Borrower::succeed(Context& context) {
  const Attempt attempt = *std::exchange(attempt_, std::nullopt);
  grants_.hold(attempt.claimed, context);
  for (const Carrier carrier : attempt.claimed) unclaimed_.erase(carrier);
  const std::vector<WaitingCalls::Entry>& waiting = station_.waiting.entries;
  if (attempt.moved == 0 || waiting.empty()) return;
  context.record({.kind = EventKind::repacked,
                  .call = waiting.front().request.call,
                  .cell = station_.cell,
                  .count = attempt.moved});
}

void Borrower::fail(Denial denial, Context& context) {
  attempt_.reset();
  if (++failures_since_grant_ >= WaitingCalls::kMostFailures) unclaimed_.clear();
  std::erase_if(station_.waiting.entries, [&](WaitingCalls::Entry& waiting) {
    if (++waiting.failures < WaitingCalls::kMostFailures) return false;
    station_.serve(waiting.request, {}, denial, context);
    return true;
  });
}

LoanOffer loan_offer(const LoanQuery& query, StationState& station, const Grants& grants) {
  const std::uint32_t free = station.pool.free_count();
  LoanOffer offer{query.attempt, free - std::min(free, station.guard_channels)};
  for (const Carrier carrier : station.shared_carriers()) {
    const auto calls = std::ranges::count_if(
        station.pool.slots_of(carrier), [](const auto& slot) { return slot.call != CallId::none; });
    offer.carriers.push_back(
        {carrier, static_cast<std::uint32_t>(calls), true, grants.is_own(carrier)});
  }
  for (const Carrier carrier : grants.own()) {
    if (station.pool.slots_of(carrier).empty()) offer.carriers.push_back({carrier, 0, false, true});
  }
  return offer;
}

}  // namespace cellbed
