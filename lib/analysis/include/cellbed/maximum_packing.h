#pragma once

#include <optional>
#include <vector>

#include <cellbed/loss_network.h>

// Maximum packing admits a call whenever some repacking makes room. After Kulshreshtha and
// Sivarajan. All but `exact_packing` need some load, and all but `capacity` every maximal
// independent set.

namespace cellbed {

Blocking exact_packing(const LossNetwork& network, double effort = 1);

/// r0: the Erlangs for each channel, in this pattern, that an endless spectrum would carry in full.
double capacity(const LossNetwork& network);

/// The solution of the dual problem (25): the limit as channels and loads grow together.
struct PackingLimit {
  Blocking blocking;
  double y = 0;  ///< Some channel is free with probability exp(-y).
  std::vector<double>
      b;  ///< What a call of each cell takes of one. Below capacity, as just above it.
};
PackingLimit packing_in_the_limit(const LossNetwork& network);

/// The most Erlangs for each channel that any scheme carries, in that limit.
double performance_limit(const LossNetwork& network);

/// A fixed assignment that reaches it, rounded to whole carriers.
struct FixedAssignment {
  std::vector<std::size_t> carriers;  ///< By cell.
  Blocking blocking;
};
FixedAssignment asymptotically_optimal_assignment(const LossNetwork& network);

/// The network as one link, of which each call takes its cell's b.
Blocking single_link_approximation(const LossNetwork& network);

/// The network as several in series: each b that solves (36) when the loads are perturbed a little.
struct MultipleLinks {
  std::vector<std::vector<double>> links;
  Blocking blocking;  ///< By a knapsack for each link, under the load that the others let through.
};
MultipleLinks multiple_link_approximation(const LossNetwork& network);

struct Crossover {
  std::optional<double> erlangs_per_channel;  ///< Empty if it is past twenty times the capacity.
  bool is_exact = false;                      ///< Otherwise packing is by the single link.
};

/// The least load above capacity, in this pattern, at which that fixed assignment carries more than
/// packing.
Crossover fixed_assignment_crossover(const LossNetwork& network, double effort = 1);

}  // namespace cellbed
