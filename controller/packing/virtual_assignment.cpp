#include "controller/packing/virtual_assignment.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "analysis/linear_program.h"
#include "analysis/matching.h"

namespace cellbed {
namespace {

/// What a node of the branch and bound costs of a Budget.
constexpr std::uint64_t kStepsForEachNode = 2000;

}  // namespace

VirtualAssignment::VirtualAssignment(const Subnetwork& network, Draft& draft)
    : network_(network), draft_(draft), occupancy_(draft.occupancy()) {
  const CarrierMap& held = occupancy_.held();
  for (std::size_t place = 0; place < network.size(); ++place) {
    const CellId cell = network.cells()[place];
    if (occupancy_.is_pinned(cell)) pinned_ |= SmallSet::of(place);
    shortfall_.push_back(static_cast<double>(occupancy_.demand(cell, draft.caller())) -
                         held.count(cell));
  }
  for (const Carrier carrier : held.carriers()) {
    const SmallSet set = cells_with(held, carrier);
    if (!(set & pinned_).empty()) continue;
    const auto known = std::ranges::find(donors_, set, &Donor::set);
    (known != donors_.end() ? *known : donors_.emplace_back(Donor{set}))
        .carriers.push_back(carrier);
  }
}

bool VirtualAssignment::reassign_without_moves(std::span<const SmallSet> sets) {
  const std::span<const CellId> cells = network_.cells();
  const SmallSet caller = SmallSet::of(std::ranges::find(cells, draft_.caller()) - cells.begin());
  for (const Carrier carrier : draft_.used().carriers()) {
    if (!draft_.used().is_free(draft_.caller(), carrier)) continue;
    const SmallSet needed = cells_with(draft_.used(), carrier) | caller;
    const SmallSet holders = cells_with(occupancy_.held(), carrier);
    // The paper takes any such set. The one that keeps the most holders needs the fewest messages.
    const auto best = std::ranges::max_element(sets, {}, [&](SmallSet set) {
      return set.covers(needed) ? 1 + (set & holders).size() : 0;
    });
    if (!best->covers(needed)) continue;
    assign(carrier, *best);
    return true;
  }
  return false;
}

VirtualAssignment::Result VirtualAssignment::repack(std::span<const SmallSet> sets, Solver solver,
                                                    Budget& budget) {
  LinearProgram program;
  for (const double shortfall : shortfall_) program.add_row(shortfall, kInfinity);
  const std::size_t balance = program.add_row(0, 0);
  const auto add_column = [&](SmallSet set, double sign, double cost, double most) {
    std::vector<LinearProgram::Term> terms;
    for (const std::size_t place : set - pinned_) terms.push_back({place, sign});
    terms.push_back({balance, sign});
    program.add_column(cost, most, terms);
  };
  for (const Donor& donor : donors_)
    add_column(donor.set, -1, 1, static_cast<double>(donor.carriers.size()));
  for (const SmallSet set : sets) add_column(set, 1, 0, kInfinity);

  LinearProgram::Solution solution =
      solver == Solver::integers ? program.solve_in_integers(budget.left() / kStepsForEachNode)
                                 : program.solve();
  if (solution.status == LinearProgram::Solution::Status::infeasible) return Result::impossible;
  if (!solution.exists() || (solver == Solver::rounding && !round_off(solution.values, sets)))
    return Result::unknown;
  transfer(solution.values, sets);
  return Result::admitted;
}

/// The paper does not say how to round. Each set keeps the whole carriers of its share, and each
/// carrier left over goes to the set with the most cells that are still short.
bool VirtualAssignment::round_off(Differences& differences, std::span<const SmallSet> sets) const {
  constexpr double kTolerance = 1e-6;
  const auto set_at = [&](std::size_t i) {
    return (i < donors_.size() ? donors_[i].set : sets[i - donors_.size()]) - pinned_;
  };
  std::vector<double> shortfall = shortfall_;
  double left_over = 0;
  const auto give = [&](std::size_t i, double carriers) {
    differences[i] += i < donors_.size() ? -carriers : carriers;
    for (const std::size_t place : set_at(i)) shortfall[place] -= carriers;
    left_over -= carriers;
  };
  for (std::size_t i = 0; i < differences.size(); ++i) {
    const double share = std::exchange(differences[i], 0);
    give(i, std::floor((i < donors_.size() ? -share : share) + kTolerance));
  }

  const auto short_cells = [&] {
    SmallSet cells;
    for (std::size_t place = 0; place < shortfall.size(); ++place) {
      if (shortfall[place] > 0) cells |= SmallSet::of(place);
    }
    return cells;
  };
  std::vector<std::size_t> all(differences.size());
  std::iota(all.begin(), all.end(), 0);
  while (left_over > 0) {
    const SmallSet wanting = short_cells();
    // A tie goes to a donor, which then keeps its carrier.
    const auto helps = [&](std::size_t i) {
      return i < donors_.size() && differences[i] == 0 ? 0 : 1 + (set_at(i) & wanting).size();
    };
    give(*std::ranges::max_element(all, {}, helps), 1);
  }
  return short_cells().empty();
}

void VirtualAssignment::transfer(const Differences& differences, std::span<const SmallSet> sets) {
  std::vector<Donor*> givers;
  std::vector<SmallSet> receivers;
  for (std::size_t i = 0; i < differences.size(); ++i) {
    const auto times = static_cast<std::size_t>(differences[i]);
    if (i < donors_.size()) {
      givers.insert(givers.end(), times, &donors_[i]);
    } else {
      receivers.insert(receivers.end(), times, sets[i - donors_.size()]);
    }
  }
  // The calls that might have to move are those in the donor's cells that the receiver lacks.
  const std::vector<std::size_t> partner = cheapest_matching(
      givers.size(),
      [&](std::size_t from, std::size_t to) { return (givers[from]->set - receivers[to]).size(); });
  for (std::size_t i = 0; i < givers.size(); ++i)
    assign(take_least_used(*givers[i], receivers[partner[i]]), receivers[partner[i]]);
}

Carrier VirtualAssignment::take_least_used(Donor& donor, SmallSet receiver) const {
  const Carrier best = std::ranges::min(donor.carriers, {}, [&](Carrier carrier) {
    std::uint32_t displaced = 0;
    for (const std::size_t place : donor.set - receiver)
      displaced += occupancy_.calls_on(network_.cells()[place], carrier);
    return displaced;
  });
  std::erase(donor.carriers, best);
  return best;
}

void VirtualAssignment::assign(Carrier carrier, SmallSet set) {
  for (const std::size_t place : SmallSet::below(network_.size()) - pinned_)
    draft_.hold(network_.cells()[place], carrier, set.contains(place));
}

SmallSet VirtualAssignment::cells_with(const CarrierMap& map, Carrier carrier) const {
  SmallSet set;
  for (std::size_t place = 0; place < network_.size(); ++place) {
    if (map.has(network_.cells()[place], carrier)) set |= SmallSet::of(place);
  }
  return set;
}

}  // namespace cellbed
