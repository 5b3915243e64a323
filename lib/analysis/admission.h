#pragma once

#include <span>
#include <vector>

#include "analysis/state_space.h"

// The best admission policies, when each lost call costs its stream's reward.

namespace cellbed {

struct LeastLoss {
  double cost = 0;               ///< For each holding time. No policy costs less.
  std::vector<double> blocking;  ///< By stream, under the best one that was found.
};

/// On one group of channels that is trunk reservation. It is found by policy iteration.
LeastLoss least_loss_on_a_link(std::span<const double> erlangs, std::span<const double> rewards,
                               std::size_t channels);

/// On a small network it is found by value iteration, which starts from its last solution.
class AdmissionProblem {
 public:
  struct Stream {
    std::size_t cell = 0;
    double erlangs = 0;
  };

  /// The network's own loads play no part. Throws OutOfReach if solving would take over
  /// `most_steps`. Streams that `symmetries` exchange must have the same load and reward, and only
  /// the mean of their blocking is right.
  AdmissionProblem(const LossNetwork& network, std::vector<Stream> streams, double most_steps,
                   const Symmetries& symmetries = {});

  /// About what solving takes from the start.
  double steps() const;

  /// Within the share `precision` of the least cost, and never above it.
  double least_cost(std::span<const double> rewards, double precision);

  LeastLoss solve(std::span<const double> rewards, double precision);

 private:
  std::vector<Stream> streams_;
  StateSpace states_;
  double rate_;  ///< No state is left faster.
  std::vector<double> values_;
  std::vector<double> probabilities_;
};

}  // namespace cellbed
