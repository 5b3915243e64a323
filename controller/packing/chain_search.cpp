#include "controller/packing/chain_search.h"

#include <algorithm>
#include <vector>

#include "base/ranges.h"

namespace cellbed {
namespace {

class ChainSearch {
 public:
  ChainSearch(Draft& draft, const PlacementCost& cost, Budget& budget)
      : draft_(draft), used_(draft.used()), cost_(cost), budget_(budget) {}

  bool place(std::uint32_t moves_left, CellId first) {
    homeless_ = {first};
    return place_from(0, moves_left);
  }

 private:
  /// Finds carriers for `homeless_[next]` and all after it.
  bool place_from(std::size_t next, std::uint32_t moves_left) {
    if (next == homeless_.size()) return true;
    const CellId cell = homeless_[next];
    if (!draft_.is_short(cell)) return place_from(next + 1, moves_left);
    if (!budget_.spend()) return false;

    const std::size_t mark = draft_.mark();
    const auto cost = [&](CellId /*cell*/, Carrier carrier) {
      return is_contested(carrier) ? kInfinity : cost_(cell, carrier);
    };
    if (const Carrier free = cheapest_free_carrier(used_, cell, cost); free != Carrier::none) {
      draft_.use(cell, free);
      if (place_from(next + 1, moves_left)) return true;
      draft_.undo_to(mark);
      return false;
    }
    if (moves_left == 0) return false;

    const std::size_t homeless_before = homeless_.size();
    for (const auto& [price, carrier] : within_reach(cell, moves_left)) {
      contested_.push_back(carrier);
      if (take(cell, carrier) &&
          place_from(next + 1, moves_left - (homeless_.size() - homeless_before)))
        return true;
      contested_.pop_back();
      homeless_.resize(homeless_before);
      draft_.undo_to(mark);
    }
    return false;
  }

  /// The carriers that the cell could take from few enough others, the cheapest first.
  std::vector<std::pair<double, Carrier>> within_reach(CellId cell, std::uint32_t moves) const {
    std::vector<std::pair<double, Carrier>> found;
    for (const Carrier carrier : used_.carriers()) {
      if (used_.bars(cell, carrier) <= moves && !used_.has(cell, carrier) && !is_contested(carrier))
        found.emplace_back(cost_(cell, carrier), carrier);
    }
    std::ranges::sort(found);
    return found;
  }

  bool take(CellId cell, Carrier carrier) {
    const auto may_yield = [&](CellId other) { return !draft_.occupancy().is_pinned(other); };
    while (used_.bars(cell, carrier) > 0) {
      const CellId loser = used_.obstacle(cell, carrier, may_yield);
      if (loser == CellId::none) return false;
      draft_.use(loser, carrier, false);
      homeless_.push_back(loser);
    }
    draft_.use(cell, carrier);
    return true;
  }

  bool is_contested(Carrier carrier) const { return contains(contested_, carrier); }

  Draft& draft_;
  const CarrierMap& used_;
  const PlacementCost& cost_;
  Budget& budget_;
  std::vector<CellId> homeless_;
  std::vector<Carrier> contested_;  ///< Those that one cell has taken from others.
};

}  // namespace

Carrier cheapest_free_carrier(const CarrierMap& used, CellId cell, const PlacementCost& cost) {
  Carrier best = Carrier::none;
  double least = kInfinity;
  for (const Carrier carrier : used.carriers()) {
    if (!used.is_free(cell, carrier)) continue;
    if (const double price = cost(cell, carrier); price < least) {
      least = price;
      best = carrier;
    }
  }
  return best;
}

bool make_room_by_chain(Draft& draft, std::uint32_t most_moves, const PlacementCost& cost,
                        Budget& budget) {
  ChainSearch search(draft, cost, budget);
  for (std::uint32_t moves = 0; moves <= most_moves; ++moves) {
    if (search.place(moves, draft.caller())) return true;
  }
  return false;
}

}  // namespace cellbed
