#include "analysis/fractional_cover.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "analysis/linear_program.h"

namespace cellbed {
namespace {

/// A set must weigh this much to improve the program by more than the solver's own error.
constexpr double kWorthAdding = 1 + 1e-6;

// What the solver's work costs of a Budget, beside the search for sets.
constexpr std::uint64_t kStepsForEachSolve = 1000;
constexpr std::uint64_t kStepsForEachPivot = 100;

}  // namespace

FractionalCover fractional_cover(const Subnetwork& network, std::span<const double> demands,
                                 std::vector<SmallSet> sets, double enough, Budget& budget) {
  constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  FractionalCover cover{.weights = std::vector<double>(network.size())};
  LinearProgram program;
  for (const double demand : demands) program.add_row(demand, kUnbounded);
  while (!sets.empty() && cover.bound <= enough) {
    for (const SmallSet set : sets) {
      std::vector<LinearProgram::Term> terms;
      for (const std::size_t place : set) terms.push_back({place});
      program.add_column(1, kUnbounded, terms);
      cover.sets.push_back(set);
    }
    LinearProgram::Solution solution = program.solve();
    budget.spend(kStepsForEachSolve + kStepsForEachPivot * solution.iterations);
    if (!solution.exists()) break;
    std::vector<double>& prices = solution.prices;
    for (double& price : prices) price = price < 1e-9 ? 0 : price;
    sets = network.ever_heavier_sets(kWorthAdding, prices, budget);
    if (budget.is_spent()) break;

    const double heaviest = sets.empty() ? kWorthAdding : weight_of(sets.back(), prices);
    for (double& price : prices) price /= heaviest;
    const double bound = std::inner_product(prices.begin(), prices.end(), demands.begin(), 0.0);
    if (bound > cover.bound) {
      cover.bound = bound;
      cover.weights = std::move(prices);
    }
    cover.is_optimal = sets.empty();
  }
  return cover;
}

}  // namespace cellbed
