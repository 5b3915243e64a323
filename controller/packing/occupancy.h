#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "planning/carrier_map.h"

namespace cellbed {

inline std::uint32_t count_in_sorted(const std::vector<Carrier>& calls, Carrier carrier) {
  const auto [first, last] = std::equal_range(calls.begin(), calls.end(), carrier);
  return last - first;
}

/// What a packing policy sees: who holds each carrier, and who uses it. Only a Draft changes it
/// while a policy runs, and puts it back afterwards.
class Occupancy {
 public:
  /// The conflicts must outlive it.
  Occupancy(const Conflicts& conflicts, const Spectrum& spectrum);

  /// `calls` is as in Usage. A pinned cell is out of reach, so it counts as using all that it
  /// holds, and nothing of it may change.
  void update(CellId cell, std::span<const Carrier> held, std::span<const Carrier> calls,
              bool is_pinned);

  const CarrierMap& held() const { return held_; }
  const CarrierMap& used() const { return used_; }

  bool is_pinned(CellId cell) const { return cells_[index_of(cell)].is_pinned; }
  bool has_pinned() const { return pinned_ > 0; }
  std::uint32_t calls_on(CellId cell, Carrier carrier) const;

  /// The fewest carriers that hold the cell's calls, and a new one if the cell is the `caller`.
  std::uint32_t demand(CellId cell, CellId caller = CellId::none) const {
    const Cell& state = cells_[index_of(cell)];
    if (state.is_pinned) return held_.count(cell);
    const auto calls = static_cast<std::uint32_t>(state.calls.size()) + (cell == caller ? 1 : 0);
    return (calls + channels_per_carrier_ - 1) / channels_per_carrier_;
  }

 private:
  friend class Draft;

  struct Cell {
    std::vector<Carrier> calls;
    bool is_pinned = false;
  };

  std::uint32_t channels_per_carrier_;
  CarrierMap held_;
  CarrierMap used_;
  std::vector<Cell> cells_;
  std::size_t pinned_ = 0;
};

}  // namespace cellbed
