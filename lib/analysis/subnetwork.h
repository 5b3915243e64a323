#pragma once

#include <optional>
#include <span>
#include <vector>

#include "analysis/budget.h"
#include "analysis/small_set.h"
#include "model/geometry/conflicts.h"

namespace cellbed {

/// Up to 128 cells with the conflict sets that lie wholly among them, and their independent sets:
/// those that hold no conflict set, and so can share a carrier. Sets name cells by their places in
/// `cells()`, and weights come in that order.
class Subnetwork {
 public:
  Subnetwork(const Conflicts& conflicts, std::vector<CellId> cells);

  /// The network must be small enough.
  static Subnetwork whole(const Conflicts& conflicts);

  std::size_t size() const { return cells_.size(); }
  std::span<const CellId> cells() const { return cells_; }

  /// Adds cells to an independent set, the earliest first, until it is maximal.
  SmallSet extended(SmallSet set) const;

  /// Empty if there are more than `most`, or if the budget runs out.
  std::optional<std::vector<SmallSet>> maximal_sets(std::size_t most, Budget& budget) const;

  /// The same, for only those that weigh more than `least`.
  std::optional<std::vector<SmallSet>> maximal_sets_above(double least,
                                                          std::span<const double> weights,
                                                          std::size_t most, Budget& budget) const;

  /// Maximal sets that weigh more than `least`, each heavier than the one before. Unless the budget
  /// has run out, the last is the heaviest that there is.
  std::vector<SmallSet> ever_heavier_sets(double least, std::span<const double> weights,
                                          Budget& budget) const;

 private:
  class Search;

  Subnetwork() = default;
  Subnetwork reordered(std::span<const std::size_t> places) const;

  /// The cells that can no longer join `set`, now that `newest` has.
  SmallSet barred_by(std::size_t newest, SmallSet set) const;

  std::vector<CellId> cells_;
  std::vector<SmallSet> rivals_;
  std::vector<std::vector<SmallSet>> groups_;  ///< As in Conflicts.
};

double weight_of(SmallSet set, std::span<const double> weights);

}  // namespace cellbed
