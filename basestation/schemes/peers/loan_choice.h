#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "protocol/messages.h"

namespace cellbed {

/// What the stations around have said that they have.
using LoanOffers = std::map<CellId, LoanOffer>;

struct Loan {
  double harm = 0;

  /// One of each conflict set. The carrier is safe once they have all said that they lack it.
  std::vector<CellId> asked;
};

/// The least harmful way for the station with these settings to get the carrier. Empty if in some
/// conflict set no station both has answered, and can do without it.
std::optional<Loan> loan_of(Carrier carrier, const LoanOffers& offers, const Settings& settings);

/// Null if the carrier is neither held by that station nor its own.
const LoanOffer::Entry* entry_for(Carrier carrier, const LoanOffer& offer);

}  // namespace cellbed
