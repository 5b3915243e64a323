#include "model/geometry/conflicts.h"

#include <set>

namespace cellbed {

Conflicts::Conflicts(const Network& network) : cells_(network.size()) {
  for (const ConflictSet& set : network.conflicts) {
    mean_sets_ += static_cast<double>(set.size()) / static_cast<double>(size());
    for (const CellId member : set) {
      View& view = cells_[index_of(member)];
      ConflictSet others = set;
      std::erase(others, member);
      view.near.insert(view.near.end(), others.begin(), others.end());
      if (others.size() == 1) {
        view.rivals.push_back(others.front());
      } else {
        view.groups.push_back(std::move(others));
      }
    }
  }
  for (View& view : cells_) {
    std::ranges::sort(view.rivals);
    std::ranges::sort(view.near);
    view.near.erase(std::unique(view.near.begin(), view.near.end()), view.near.end());
  }
}

std::vector<CellId> Conflicts::around(CellId centre, std::size_t most) const {
  std::vector<CellId> found{centre};
  std::set<CellId> seen{centre};
  for (std::size_t next = 0; next < found.size() && found.size() < most; ++next) {
    for (const CellId other : near(found[next])) {
      if (found.size() < most && seen.insert(other).second) found.push_back(other);
    }
  }
  return found;
}

}  // namespace cellbed
