#include "analysis/linear_program.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <utility>

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <OsiClpSolverInterface.hpp>

namespace cellbed {
namespace {

using Status = LinearProgram::Solution::Status;

constexpr double kIntegerTolerance = 1e-6;

double finite(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }
bool is_whole(double value) { return std::abs(value - std::round(value)) < kIntegerTolerance; }

class SimplexWatch final : public ClpEventHandler {
 public:
  explicit SimplexWatch(std::function<bool()> goes_on) : goes_on_(std::move(goes_on)) {}
  ClpEventHandler* clone() const override { return new SimplexWatch(*this); }

  /// Clp stops unless this is -1.
  int event(Event which) override { return which == endOfIteration && !goes_on_() ? 0 : -1; }

 private:
  std::function<bool()> goes_on_;
};

class BranchWatch final : public CbcEventHandler {
 public:
  explicit BranchWatch(std::function<bool()> goes_on) : goes_on_(std::move(goes_on)) {}
  CbcEventHandler* clone() const override { return new BranchWatch(*this); }

  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override {
    return which == node && !goes_on_() ? stop : noAction;
  }

 private:
  std::function<bool()> goes_on_;
};

}  // namespace

struct LinearProgram::State {
  /// Clp copies its matrix for each addition, so they gather here.
  struct Additions {
    std::vector<double> row_least, row_most;
    std::vector<double> costs, most, weights;
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> rows;
  };

  void load() {
    const std::vector<CoinBigIndex> no_terms(added.row_least.size() + 1);
    if (!added.row_least.empty()) {
      simplex.addRows(static_cast<int>(added.row_least.size()), added.row_least.data(),
                      added.row_most.data(), no_terms.data(), nullptr, nullptr);
    }
    const std::vector<double> least(added.costs.size());
    simplex.addColumns(static_cast<int>(least.size()), least.data(), added.most.data(),
                       added.costs.data(), added.starts.data(), added.rows.data(),
                       added.weights.data());
    added = {};
  }

  ClpSimplex simplex;
  Additions added;
  std::vector<int> whole_columns;
  std::function<bool()> goes_on;
  bool has_basis = false;
};

LinearProgram::LinearProgram(std::function<bool()> goes_on) : state_(std::make_unique<State>()) {
  state_->goes_on = std::move(goes_on);
  if (state_->goes_on) {
    const SimplexWatch watch(state_->goes_on);
    state_->simplex.passInEventHandler(&watch);
  }
  state_->simplex.setLogLevel(0);
  state_->simplex.scaling(0);
}

LinearProgram::~LinearProgram() = default;

std::size_t LinearProgram::add_row(double least, double most) {
  State::Additions& added = state_->added;
  added.row_least.push_back(finite(least));
  added.row_most.push_back(finite(most));
  return state_->simplex.numberRows() + added.row_least.size() - 1;
}

std::size_t LinearProgram::add_column(double cost, double most, std::span<const Term> terms,
                                      Kind kind) {
  State::Additions& added = state_->added;
  added.costs.push_back(cost);
  added.most.push_back(finite(most));
  for (const auto& [row, weight] : terms) {
    added.rows.push_back(static_cast<int>(row));
    added.weights.push_back(weight);
  }
  added.starts.push_back(static_cast<CoinBigIndex>(added.rows.size()));
  const std::size_t column = state_->simplex.numberColumns() + added.costs.size() - 1;
  if (kind == Kind::whole) state_->whole_columns.push_back(static_cast<int>(column));
  return column;
}

LinearProgram::Solution LinearProgram::solve() {
  state_->load();
  ClpSimplex& simplex = state_->simplex;
  // New columns leave the last solution feasible, which is where the primal method starts best.
  state_->has_basis ? simplex.primal() : simplex.dual();
  state_->has_basis = true;

  Solution solution{.iterations = static_cast<std::uint64_t>(simplex.numberIterations())};
  if (simplex.isProvenPrimalInfeasible()) solution.status = Status::infeasible;
  if (!simplex.isProvenOptimal()) return solution;
  solution.status = Status::optimal;
  solution.cost = solution.bound = simplex.objectiveValue();
  solution.values.assign(simplex.getColSolution(), simplex.getColSolution() + simplex.getNumCols());
  solution.prices.assign(simplex.getRowPrice(), simplex.getRowPrice() + simplex.getNumRows());
  return solution;
}

LinearProgram::Solution LinearProgram::solve_in_integers(std::uint64_t most_nodes) {
  // Setting Cbc up costs more than most small programs, which need no branching.
  Solution solution = solve();
  solution.prices.clear();
  if (!solution.exists()) return solution;
  const std::vector<int>& whole = state_->whole_columns;
  if (!std::ranges::all_of(whole, [&](int column) { return is_whole(solution.values[column]); })) {
    OsiClpSolverInterface relaxation(new ClpSimplex(state_->simplex), true);
    // Cbc would take a simplex that was stopped for an infeasible one, so it stops between nodes.
    const ClpEventHandler never_stops;
    relaxation.getModelPtr()->passInEventHandler(&never_stops);
    for (const int column : whole) relaxation.setInteger(column);
    CbcModel search(relaxation);
    if (state_->goes_on) {
      const BranchWatch watch(state_->goes_on);
      search.passInEventHandler(&watch);
    }
    search.setLogLevel(0);
    search.setNumberStrong(0);
    search.setNumberBeforeTrust(0);
    search.setMaximumNodes(static_cast<int>(std::min<std::uint64_t>(most_nodes, INT_MAX)));
    search.branchAndBound();

    solution.iterations += search.getIterationCount();
    solution.values.clear();
    if (const double* best = search.bestSolution()) {
      solution.status = search.isProvenOptimal() ? Status::optimal : Status::feasible;
      solution.cost = search.getObjValue();
      solution.values.assign(best, best + search.getNumCols());
      if (search.isProvenOptimal()) solution.bound = solution.cost;
    } else {
      solution.status = search.isProvenInfeasible() ? Status::infeasible : Status::unknown;
    }
  }
  if (!solution.exists()) return solution;
  for (const int column : whole) solution.values[column] = std::round(solution.values[column]);
  return solution;
}

}  // namespace cellbed
