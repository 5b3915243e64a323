#pragma once

#include <span>
#include <vector>

#include "analysis/subnetwork.h"

namespace cellbed {

/// The carriers that a subnetwork needs for given demands, if carriers could be split among sets.
struct FractionalCover {
  /// No independent set weighs more than 1 by these, so the demands' weight is a proven `bound` on
  /// the carriers needed.
  std::vector<double> weights;
  double bound = 0;

  std::vector<SmallSet> sets;  ///< Those given, and those generated.
  bool is_optimal = false;     ///< With these sets, the bound can be met.
};

/// Generates sets on demand, starting from some that must cover every cell. It stops early once the
/// bound is above `enough`, or when the budget runs out.
FractionalCover fractional_cover(const Subnetwork& network, std::span<const double> demands,
                                 std::vector<SmallSet> sets, double enough, Budget& budget);

}  // namespace cellbed
