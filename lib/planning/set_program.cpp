#include "planning/set_program.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace cellbed {
namespace {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();
constexpr double kSliver = 1e-6;
constexpr std::size_t kPooledSetsForEachCell = 6;

// What the solver's work costs of a Budget, beside the search for sets.
constexpr std::uint64_t kStepsForASolve = 5000;
constexpr std::uint64_t kStepsForAPivot = 300;

/// Cbc stops when it is this close, in the program's units.
constexpr double kSolverGap = 1e-4;

}  // namespace

SetProgram::SetProgram(const PlanningProblem& problem, const Subnetwork& network, const Plan& start,
                       GoesOn goes_on)
    : problem_(problem),
      network_(network),
      typical_(problem.cost(start)),
      goes_on_(std::move(goes_on)) {
  for (const SmallSet set : sets_of(start)) pool_.push_back(network.extended(set));
}

SetProgram::Result SetProgram::solve_exactly(const std::vector<SmallSet>& sets,
                                             std::uint64_t most_nodes) {
  LinearProgram program(goes_on_);
  const CostRows costs(problem_, typical_, std::vector<std::size_t>(network_.size()), program);
  const std::size_t spectrum_row = program.add_row(0, problem_.carriers());
  std::size_t end = 0;
  for (const SmallSet set : sets) end = add_set(set, costs, spectrum_row, program) + 1;
  const LinearProgram::Solution solution = program.solve_in_integers(most_nodes);

  Result result{.bound = std::max(0.0, costs.unscaled(solution.bound - kSolverGap))};
  if (!solution.exists()) return result;
  std::vector<SmallSet> chosen;
  for (std::size_t i = 0; i < sets.size(); ++i)
    chosen.insert(chosen.end(), std::lround(solution.values[end - sets.size() + i]), sets[i]);
  result.plan = plan_of(chosen);
  return result;
}

double SetProgram::bound(Budget& budget) { return split_the_rest({}, budget).bound; }

std::optional<Plan> SetProgram::dive(Budget& budget) {
  std::vector<SmallSet> kept;
  while (kept.size() < problem_.carriers()) {
    const Split split = split_the_rest(kept, budget);
    if (budget.is_spent() || !goes_on_()) return std::nullopt;
    if (split.shares.empty()) break;
    const std::size_t before = kept.size();
    for (const auto& [share, set] : split.shares)
      kept.insert(kept.end(), static_cast<std::size_t>(share + kSliver), set);
    if (kept.size() == before) kept.push_back(split.shares.front().second);
  }
  return plan_of(kept);
}

SetProgram::Split SetProgram::split_the_rest(const std::vector<SmallSet>& kept, Budget& budget) {
  std::vector<std::size_t> held(network_.size());
  for (const SmallSet set : kept) {
    for (const std::size_t place : set) ++held[place];
  }
  const auto left = static_cast<double>(problem_.carriers() - kept.size());
  LinearProgram program(goes_on_);
  const CostRows costs(problem_, typical_, held, program);
  const std::size_t spectrum_row = program.add_row(-kNoLimit, left);

  Split split;
  LinearProgram::Solution solution;
  std::vector<SmallSet> sets;
  for (std::vector<SmallSet> more = pool_; !more.empty();) {
    for (const SmallSet set : more) add_set(set, costs, spectrum_row, program);
    sets.insert(sets.end(), more.begin(), more.end());
    solution = program.solve();
    budget.spend(kStepsForASolve + kStepsForAPivot * solution.iterations);
    if (!solution.exists()) return split;
    const std::vector<double> prices = costs.prices(solution);
    const double worth_adding =
        std::max(0.0, -costs.unscaled(solution.prices[spectrum_row])) * (1 + kSliver) +
        costs.unscaled(kSliver);
    more = network_.ever_heavier_sets(worth_adding, prices, budget);
    if (budget.is_spent()) break;

    // By Lagrange: each cell buys carriers at its price, and each carrier earns the most it can.
    double bound = -left * (more.empty() ? worth_adding : weight_of(more.back(), prices));
    for (const CellId cell : problem_.cells()) {
      const double price = prices[index_of(cell)];
      bound +=
          problem_.least_cost_at(cell, price) - price * static_cast<double>(held[index_of(cell)]);
    }
    split.bound = std::max(split.bound, bound);
  }

  const std::size_t first = solution.values.size() - sets.size();
  for (std::size_t i = 0; i < sets.size(); ++i) {
    if (solution.values[first + i] <= kSliver) continue;
    split.shares.emplace_back(solution.values[first + i], sets[i]);
    std::erase(pool_, sets[i]);
    pool_.push_back(sets[i]);
  }
  std::ranges::sort(split.shares, std::greater{});
  const std::size_t most = kPooledSetsForEachCell * network_.size();
  if (pool_.size() > most)
    pool_.erase(pool_.begin(), pool_.end() - static_cast<std::ptrdiff_t>(most));
  return split;
}

std::size_t SetProgram::add_set(SmallSet set, const CostRows& costs, std::size_t spectrum_row,
                                LinearProgram& program) const {
  std::vector<LinearProgram::Term> terms;
  for (const std::size_t place : set) terms.push_back(costs.term_for(id_at<CellId>(place)));
  terms.push_back({spectrum_row});
  return program.add_column(0, kNoLimit, terms);
}

std::vector<SmallSet> SetProgram::sets_of(const Plan& plan) const {
  std::vector<SmallSet> sets(problem_.carriers());
  for (std::size_t place = 0; place < plan.size(); ++place) {
    for (const Carrier carrier : plan[place]) sets[index_of(carrier)] |= SmallSet::of(place);
  }
  return sets;
}

Plan SetProgram::plan_of(const std::vector<SmallSet>& sets) const {
  Plan plan = problem_.empty_plan();
  for (std::size_t i = 0; i < sets.size(); ++i) {
    for (const std::size_t place : sets[i]) {
      if (problem_.gain(id_at<CellId>(place), plan[place].size()) > 0)
        plan[place].push_back(id_at<Carrier>(i));
    }
  }
  return plan;
}

}  // namespace cellbed
