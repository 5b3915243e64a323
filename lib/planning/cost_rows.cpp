#include "planning/cost_rows.h"

#include <algorithm>
#include <limits>

namespace cellbed {
namespace {

// In the program's units. The solver works to about 1e-7.
constexpr double kTypicalCost = 1000;
constexpr double kLeastGain = 1e-6;
constexpr double kMostGain = 1e6;

}  // namespace

CostRows::CostRows(const PlanningProblem& problem, double typical,
                   const std::vector<std::size_t>& held, LinearProgram& program)
    : scale_(kTypicalCost / std::max(typical, 1e-250)), cells_(held.size()) {
  for (const CellId cell : problem.cells()) {
    std::vector<double> gains;
    for (std::size_t count = held[index_of(cell)]; problem.gain(cell, count) * scale_ > kLeastGain;
         ++count)
      gains.push_back(std::min(problem.gain(cell, count) * scale_, kMostGain));
    const std::vector<LinearProgram::Term> row{{program.add_row(
        static_cast<double>(gains.size()), std::numeric_limits<double>::infinity())}};
    if (index_of(cell) == 0) first_row_ = row[0].row;
    for (const double gain : gains) program.add_column(gain, 1, row, LinearProgram::Kind::real);
  }
}

std::vector<double> CostRows::prices(const LinearProgram::Solution& solution) const {
  std::vector<double> result;
  for (std::size_t i = 0; i < cells_; ++i)
    result.push_back(std::max(0.0, unscaled(solution.prices[first_row_ + i])));
  return result;
}

}  // namespace cellbed
