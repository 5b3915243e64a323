#pragma once

#include <cstddef>
#include <stdexcept>
#include <vector>

namespace cellbed {

/// Cells that share a spectrum. Calls are Poisson, last an exponential time, and use their own
/// cell's station. Cells count from 0. A function throws std::invalid_argument if this is
/// malformed.
struct LossNetwork {
  std::vector<double> erlangs;  ///< By cell.

  /// No carrier may be in use in all cells of one of these at once.
  std::vector<std::vector<std::size_t>> conflicts;

  std::size_t carriers = 0;
  std::size_t channels_per_carrier = 1;
};

struct Blocking {
  std::vector<double> by_cell;
  double overall = 0;  ///< Of all calls, and 0 if there are none.
};

/// Thrown before a computation that would take too long, or too much memory. The message says why.
/// Where a function takes an `effort`, that multiplies its limits. At 1 it takes seconds at most.
class OutOfReach : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace cellbed
