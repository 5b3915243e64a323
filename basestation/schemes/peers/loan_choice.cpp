#include "basestation/schemes/peers/loan_choice.h"

#include <algorithm>

namespace cellbed {
namespace {

// Harm is roughly how soon a lender will be full. These keep the carriers close to the plan.
constexpr double kHarmIfBorrowed = 0.25;
constexpr double kHarmOfKeepingFromItsOwner = 0.02;
constexpr double kHarmOfAMove = 0.001;

double harm_to(const LoanOffer& lender, Carrier carrier, std::uint32_t channels_per_carrier) {
  const LoanOffer::Entry* entry = entry_for(carrier, lender);
  if (entry == nullptr) return 0;
  if (!entry->is_held) return kHarmOfKeepingFromItsOwner;
  if (lender.free_channels < channels_per_carrier || (entry->is_own && lender.keeps_its_own))
    return kInfinity;
  const double left = lender.free_channels - channels_per_carrier;
  return (entry->is_own ? 1 : kHarmIfBorrowed) / (1 + left) + kHarmOfAMove * entry->calls;
}

}  // namespace

const LoanOffer::Entry* entry_for(Carrier carrier, const LoanOffer& offer) {
  const auto found = std::ranges::find(offer.carriers, carrier, &LoanOffer::Entry::carrier);
  return found == offer.carriers.end() ? nullptr : &*found;
}

std::optional<Loan> loan_of(Carrier carrier, const LoanOffers& offers, const Settings& settings) {
  const auto harm = [&](CellId cell) {
    const auto offer = offers.find(cell);
    return offer == offers.end() ? kInfinity
                                 : harm_to(offer->second, carrier, settings.channels_per_carrier);
  };
  Loan loan;
  for (const ConflictSet& others : settings.conflicts) {
    if (std::ranges::find_first_of(others, loan.asked) != others.end()) continue;
    loan.asked.push_back(std::ranges::min(others, {}, harm));
    loan.harm += harm(loan.asked.back());
    if (loan.harm == kInfinity) return std::nullopt;
  }
  return loan;
}

}  // namespace cellbed
