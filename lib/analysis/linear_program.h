#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <vector>

namespace cellbed {

/// A program to minimise, over variables that are not negative. The one wrapper around COIN-OR's
/// Clp and Cbc.
class LinearProgram {
 public:
  struct Term {
    std::size_t row = 0;
    double weight = 1;
  };

  enum class Kind { whole, real };  ///< What a variable must be in a solution in integers.

  struct Solution {
    enum class Status {
      optimal,
      infeasible,
      feasible,  ///< The best that was found within the limit,
      unknown,   ///< or nothing was.
    };
    Status status = Status::unknown;
    double cost = 0;
    double bound = -std::numeric_limits<double>::infinity();  ///< No solution costs less.
    std::vector<double> values;                               ///< By column.
    std::vector<double> prices;  ///< By row: the duals. Empty for a solution in integers.
    std::uint64_t iterations = 0;

    bool exists() const { return status == Status::optimal || status == Status::feasible; }
  };

  /// The solver gives up when `goes_on` returns false.
  explicit LinearProgram(std::function<bool()> goes_on = {});
  ~LinearProgram();

  // Both return the new one's index, from 0. A bound may be infinite.
  std::size_t add_row(double least, double most);
  std::size_t add_column(double cost, double most, std::span<const Term> terms,
                         Kind kind = Kind::whole);

  /// After more columns have been added, it goes on from the last solution.
  Solution solve();

  /// Branches and bounds, through `most_nodes` at most.
  Solution solve_in_integers(std::uint64_t most_nodes);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace cellbed
