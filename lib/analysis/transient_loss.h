#pragma once

#include <cstddef>
#include <vector>

namespace cellbed {

/// Panayiotou and Cassandras's surrogate objective for an M/M/K/K station. Both vectors are
/// indexed by m, the channels free now, from 0 to K.
struct TransientLoss {
  std::vector<double> l;        ///< L(m): the probability of being full after the horizon.
  std::vector<double> delta_l;  ///< ΔL(m) = L(m - 1) - L(m), and infinite at m = 0.
};

/// `tau` is the horizon in mean holding times. Values above about 1e-280 keep their relative
/// precision; smaller ones may come out as zero.
TransientLoss transient_loss(std::size_t channels, double erlangs, double tau);

}  // namespace cellbed
