#pragma once

#include <cstddef>

// One group of channels under Poisson calls. Loads are in Erlangs throughout the library.

namespace cellbed {

/// The blocking with `channels`, from that with one fewer.
inline double next_erlang_b(double erlangs, std::size_t channels, double blocking) {
  const double overflow = erlangs * blocking;
  // Denormals are slow, and no figure needs them.
  return overflow < 1e-290 ? 0 : overflow / (static_cast<double>(channels) + overflow);
}

/// The share of calls that find all of `channels` busy.
inline double erlang_b(double erlangs, std::size_t channels) {
  double blocking = 1;
  for (std::size_t k = 1; k <= channels; ++k) blocking = next_erlang_b(erlangs, k, blocking);
  return blocking;
}

/// The same, continued to a number of channels that need not be whole.
double continuous_erlang_b(double erlangs, double channels);

// The two inverses. They throw std::invalid_argument unless the target is between 0 and 1.

/// The fewest that block no more than `target`.
std::size_t channels_for(double erlangs, double target);

/// The greatest load that blocks no more than `target`.
double erlangs_for(std::size_t channels, double target);

/// Estimates for dynamic assignment on a hexagonal grid, as Panayiotou and Cassandras quote them.
struct DcaEstimates {
  double timid = 0;       ///< No call is ever moved.
  double aggressive = 0;  ///< Any call may be.
};

/// `erlangs` is for each cell, and `channels` is the whole spectrum. No channel is used again
/// within `rings` of cells, which must be 1, 2 or 3.
DcaEstimates dca_estimates(double erlangs, std::size_t channels, int rings);

}  // namespace cellbed
