#pragma once

#include <functional>
#include <span>
#include <vector>

#include "analysis/admission.h"

// Borst and Whiting's Theorem 3.4. Split the reward for each stream's calls among pieces of the
// network that it is in. However it is split, the pieces' least costs add up to a bound on the
// calls lost.

namespace cellbed {

struct Piece {
  /// Calls that all get one reward.
  struct Member {
    std::size_t stream = 0;
    double copies = 1;  ///< Of that stream. In a symmetric network, one stands for many cells.
  };

  std::vector<Member> members;
  std::function<LeastLoss(std::span<const double> rewards)> solve;
};

using Rewards = std::vector<std::vector<double>>;  ///< By piece, and then by member.

struct RewardSplit {
  double lost_erlangs = 0;
  Rewards rewards;
};

/// The best split that it finds in so many `rounds`, each of which solves every piece. `start` need
/// not add up to 1, and if empty is even.
RewardSplit best_reward_split(std::span<const Piece> pieces, std::span<const double> erlangs,
                              Rewards start, std::size_t rounds);

}  // namespace cellbed
