#include "planning/carrier_program.h"

#include <limits>

#include "planning/cost_rows.h"

namespace cellbed {

CarrierProgram::Result CarrierProgram::harmonise(const Plan& plan, std::uint64_t most_nodes) const {
  // With the counts fixed, the paper's sum of squares falls by two for each carrier that is kept.
  LinearProgram program(goes_on_);
  for (const std::vector<Carrier>& own : plan)
    program.add_row(static_cast<double>(own.size()), static_cast<double>(own.size()));
  const auto describe = [](CellId cell, bool was_held, std::vector<LinearProgram::Term>& terms) {
    terms.push_back({index_of(cell)});
    return was_held ? -1.0 : 0.0;
  };
  const auto found = solve(program, describe, most_nodes);
  if (!found) return {plan};
  const bool is_closer = changes_between(old_, found->plan).all < changes_between(old_, plan).all;
  return {is_closer ? found->plan : plan, found->is_optimal};
}

CarrierProgram::Result CarrierProgram::best_within(std::size_t max_changes, const Plan& start,
                                                   std::uint64_t most_nodes) const {
  LinearProgram program(goes_on_);
  const CostRows costs(problem_, problem_.cost(start), std::vector<std::size_t>(old_.size()),
                       program);
  const std::size_t held_before = changes_between(old_, problem_.empty_plan()).all;
  const std::size_t changes_row =
      program.add_row(-std::numeric_limits<double>::infinity(),
                      static_cast<double>(max_changes) - static_cast<double>(held_before));
  const auto describe = [&](CellId cell, bool was_held, std::vector<LinearProgram::Term>& terms) {
    terms.push_back(costs.term_for(cell));
    terms.push_back({changes_row, was_held ? -1.0 : 1.0});
    return 0.0;
  };
  const auto found = solve(program, describe, most_nodes);
  if (!found) return {start};
  return {problem_.cost(found->plan) < problem_.cost(start) ? found->plan : start,
          found->is_optimal};
}

std::optional<CarrierProgram::Result> CarrierProgram::solve(LinearProgram& program,
                                                            const Describe& describe,
                                                            std::uint64_t most_nodes) const {
  const CarrierMap before = problem_.map_of(old_);
  std::size_t column = 0;
  for (const Carrier carrier : before.carriers()) {
    const std::size_t first_row = rows_.add_to(program);
    for (const CellId cell : before.cells()) {
      std::vector<LinearProgram::Term> terms = rows_.terms_for(cell, first_row);
      const double cost = describe(cell, before.has(cell, carrier), terms);
      column = program.add_column(cost, 1, terms) + 1;
    }
  }
  const LinearProgram::Solution solution = program.solve_in_integers(most_nodes);
  if (!solution.exists()) return std::nullopt;

  Result result{problem_.empty_plan(), solution.status == LinearProgram::Solution::Status::optimal};
  column -= old_.size() * problem_.carriers();
  for (const Carrier carrier : before.carriers()) {
    for (std::vector<Carrier>& own : result.plan) {
      if (solution.values[column++] > 0) own.push_back(carrier);
    }
  }
  return result;
}

}  // namespace cellbed
