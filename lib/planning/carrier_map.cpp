#include "planning/carrier_map.h"

namespace cellbed {

CarrierMap::CarrierMap(const Conflicts& conflicts, std::size_t carriers)
    : conflicts_(&conflicts),
      carriers_(carriers),
      has_(conflicts.size() * carriers),
      bars_(has_.size()),
      counts_(conflicts.size()) {}

CarrierMap::CarrierMap(const Conflicts& conflicts, std::size_t carriers, const Plan& plan)
    : CarrierMap(conflicts, carriers) {
  for (const CellId cell : cells()) {
    for (const Carrier carrier : plan[index_of(cell)]) set(cell, carrier, true);
  }
}

void CarrierMap::set(CellId cell, Carrier carrier, bool has_it) {
  const std::uint32_t change = has_it ? 1 : -1;
  has_[slot(cell, carrier)] = has_it ? 1 : 0;
  counts_[index_of(cell)] += change;
  for (const CellId rival : conflicts_->rivals(cell)) bars_[slot(rival, carrier)] += change;
  for (const ConflictSet& others : conflicts_->groups(cell)) {
    const auto without =
        std::ranges::count(others, false, [&](CellId c) { return has(c, carrier); });
    if (without > 1) continue;
    for (const CellId other : others) {
      if (without == 0 || !has(other, carrier)) bars_[slot(other, carrier)] += change;
    }
  }
}

std::vector<Carrier> CarrierMap::carriers_of(CellId cell) const {
  std::vector<Carrier> own;
  own.reserve(count(cell));
  for (const Carrier carrier : carriers()) {
    if (has(cell, carrier)) own.push_back(carrier);
  }
  return own;
}

Plan CarrierMap::plan() const {
  Plan all;
  for (const CellId cell : cells()) all.push_back(carriers_of(cell));
  return all;
}

}  // namespace cellbed
