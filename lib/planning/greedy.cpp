#include "planning/greedy.h"

#include <algorithm>
#include <limits>
#include <queue>

#include "analysis/subnetwork.h"
#include "planning/conflict_rows.h"

namespace cellbed {
namespace {

constexpr std::uint64_t kProblemASteps = 3'000'000;
constexpr std::uint64_t kProblemANodes = 20;

std::vector<double> gains_in(const CarrierMap& map, const PlanningProblem& problem) {
  std::vector<double> gains;
  for (const CellId cell : map.cells()) gains.push_back(problem.gain(cell, map.count(cell)));
  return gains;
}

/// Higher for the cells of a solution to problem A. Any that then fit are as good as in it too.
class ProblemA {
 public:
  explicit ProblemA(const Conflicts& conflicts) {
    if (conflicts.size() <= SmallSet::kCapacity) {
      small_ = Subnetwork::whole(conflicts);
    } else {
      rows_.emplace(conflicts);
    }
  }

  std::vector<double> preferences(const std::vector<double>& gains) const {
    std::vector<double> chosen(gains.size());
    if (small_) {
      Budget budget(kProblemASteps);
      const std::vector<SmallSet> sets = small_->ever_heavier_sets(0, gains, budget);
      for (const std::size_t place : sets.empty() ? SmallSet{} : sets.back()) chosen[place] = 1;
      return chosen;
    }
    LinearProgram program;
    const std::size_t first_row = rows_->add_to(program);
    const double most = std::max(std::ranges::max(gains), 1e-250);
    for (std::size_t i = 0; i < gains.size(); ++i)
      program.add_column(-1000 * gains[i] / most, 1, rows_->terms_for(id_at<CellId>(i), first_row));
    chosen = program.solve().values;  // To round, should the search find nothing.
    LinearProgram::Solution solution = program.solve_in_integers(kProblemANodes);
    if (solution.exists()) chosen = std::move(solution.values);
    chosen.resize(gains.size());
    return chosen;
  }

 private:
  std::optional<Subnetwork> small_;
  std::optional<ConflictRows> rows_;
};

}  // namespace

Plan plan_greedily(const PlanningProblem& problem, const GoesOn& goes_on) {
  CarrierMap map = problem.map_of(problem.empty_plan());
  const ProblemA problem_a(problem.conflicts());
  std::vector<CellId> cells;
  for (const CellId cell : map.cells()) cells.push_back(cell);
  for (const Carrier carrier : map.carriers()) {
    const std::vector<double> gains = gains_in(map, problem);
    const std::vector<double> preferences = goes_on() ? problem_a.preferences(gains) : gains;
    std::ranges::stable_sort(cells, std::greater{}, [&](CellId cell) {
      return std::pair{preferences[index_of(cell)], gains[index_of(cell)]};
    });
    for (const CellId cell : cells) {
      if (gains[index_of(cell)] > 0 && map.is_free(cell, carrier)) map.set(cell, carrier, true);
    }
  }
  return map.plan();
}

Plan plan_by_colouring(const PlanningProblem& problem, const Colouring& groups) {
  Plan plan = problem.empty_plan();
  for (const Carrier carrier : IdRange<Carrier>{problem.carriers()}) {
    std::vector<double> gains(groups.colours);
    for (std::size_t i = 0; i < plan.size(); ++i)
      gains[groups.colour_of[i]] += problem.gain(id_at<CellId>(i), plan[i].size());
    const std::size_t best = std::ranges::max_element(gains) - gains.begin();
    for (std::size_t i = 0; i < plan.size(); ++i) {
      if (groups.colour_of[i] == best) plan[i].push_back(carrier);
    }
  }
  return plan;
}

Plan fill(const PlanningProblem& problem, const Plan& start) {
  CarrierMap map = problem.map_of(start);
  std::priority_queue<std::pair<double, CellId>> wanting;
  for (const CellId cell : map.cells()) wanting.emplace(problem.gain(cell, map.count(cell)), cell);
  while (!wanting.empty() && wanting.top().first > 0) {
    const CellId cell = wanting.top().second;
    wanting.pop();
    for (const Carrier carrier : map.carriers()) {
      if (!map.is_free(cell, carrier)) continue;
      map.set(cell, carrier, true);
      wanting.emplace(problem.gain(cell, map.count(cell)), cell);
      break;
    }
  }
  return map.plan();
}

}  // namespace cellbed
