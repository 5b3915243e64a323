#pragma once

#include <cstddef>
#include <vector>

#include <cellbed/loss_network.h>

// What no way of assigning channels or admitting calls can beat, after Borst and Whiting. Each
// result is a share of all calls, in the long run.

namespace cellbed {

/// Streams of calls, and groups of them that can never have more than so many calls at once.
struct PooledTraffic {
  struct Pool {
    std::vector<std::size_t> streams;  ///< Each once.
    std::size_t channels = 0;
  };

  std::vector<double> erlangs;  ///< By stream.
  std::vector<Pool> pools;
};

/// A stream for each cell, and a pool for each maximal clique and each larger conflict set. Where
/// the cliques are many more than the cells, it takes only enough to cover every conflict.
PooledTraffic clique_pools(const LossNetwork& network, bool with_single_cells = true,
                           double effort = 1);

/// No pool loses fewer calls than Erlang B says.
double erlang_bound(const PooledTraffic& traffic, double effort = 1);

struct RewardBound {
  double blocking = 0;

  /// For each pool or subnetwork, the reward for a call of each member, that gives this bound.
  std::vector<std::vector<double>> rewards;
};

/// No pool earns more than under the best trunk reservation. Any rewards give a bound. It finds the
/// best for a few pools, and for many searches as long as the effort allows.
RewardBound reward_bound(const PooledTraffic& traffic, double effort = 1);

/// The same for `subnetworks`, each under its optimal admission policy.
RewardBound reward_bound(const LossNetwork& network,
                         const std::vector<std::vector<std::size_t>>& subnetworks,
                         double effort = 1);

/// Subnetworks for that: each clique joined to those that it overlaps most.
std::vector<std::vector<std::size_t>> clique_pairs(const LossNetwork& network);

/// The blocking of the optimal admission policy, which may repack calls at will.
double optimal_blocking(const LossNetwork& network, double effort = 1);

}  // namespace cellbed
