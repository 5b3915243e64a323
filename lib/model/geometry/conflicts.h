#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/geometry/network.h"

namespace cellbed {

/// A network's conflict sets as each cell sees them. The checker keeps an index of its own.
class Conflicts {
 public:
  explicit Conflicts(const Network& network);

  std::size_t size() const { return cells_.size(); }

  /// The cells with which this one can never share a carrier, in order.
  std::span<const CellId> rivals(CellId cell) const { return cells_[index_of(cell)].rivals; }

  /// For each conflict set of three or more that the cell is in, the other members.
  std::span<const ConflictSet> groups(CellId cell) const { return cells_[index_of(cell)].groups; }

  /// Every cell that shares a conflict set with this one, in order.
  std::span<const CellId> near(CellId cell) const { return cells_[index_of(cell)].near; }

  /// How dense the network is.
  double mean_sets_of_a_cell() const { return mean_sets_; }

  /// Whether the cell would complete a conflict set, were it to join the cells that `has` accepts.
  template <class Predicate>
  bool bars(CellId cell, Predicate has) const {
    return std::ranges::any_of(rivals(cell), has) ||
           std::ranges::any_of(groups(cell), [&](const ConflictSet& others) {
             return std::ranges::all_of(others, has);
           });
  }

  /// Up to `most` cells that chains of conflicts join to `centre`, by the number of links.
  std::vector<CellId> around(CellId centre, std::size_t most) const;

 private:
  struct View {
    std::vector<CellId> rivals;
    std::vector<ConflictSet> groups;
    std::vector<CellId> near;
  };

  std::vector<View> cells_;
  double mean_sets_ = 0;
};

}  // namespace cellbed
