#pragma once

#include <vector>

#include "analysis/linear_program.h"
#include "planning/problem.h"

namespace cellbed {

/// The cost of a plan as part of a linear program. Each cell has a row, in which the program's
/// other columns count its carriers. Each carrier that the cell could use but lacks is a column
/// here.
class CostRows {
 public:
  /// `typical` is the cost of a good plan: it sets the scale at which the solver can tell plans
  /// apart. `held` is what each cell has already, outside the program.
  CostRows(const PlanningProblem& problem, double typical, const std::vector<std::size_t>& held,
           LinearProgram& program);

  LinearProgram::Term term_for(CellId cell) const { return {first_row_ + index_of(cell)}; }

  /// What a cost or a price of the program comes to. A cost is never overstated.
  double unscaled(double value) const { return value / scale_; }

  /// What one more carrier is worth to each cell.
  std::vector<double> prices(const LinearProgram::Solution& solution) const;

 private:
  double scale_;
  std::size_t first_row_ = 0;
  std::size_t cells_;
};

}  // namespace cellbed
