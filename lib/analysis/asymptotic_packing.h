#pragma once

#include <span>
#include <vector>

#include "analysis/small_set.h"

// Kulshreshtha and Sivarajan's section III: maximum packing as channels and load grow together.
// `sets` are all the maximal independent sets, and loads are in Erlangs for each channel.

namespace cellbed {

/// The factor by which the loads can grow until calls must be blocked: r0 / r, by Theorem 3.
double headroom(std::span<const SmallSet> sets, std::span<const double> loads);

struct AsymptoticPacking {
  std::vector<double> q;  ///< By cell. It blocks 1 - exp(-q).

  /// X: the share of the channels that each set gets. Where several solutions are optimal, every
  /// set that has a share in any of them has one here.
  std::vector<double> shares;
};

/// Solves the dual problem (25).
AsymptoticPacking asymptotic_packing(std::span<const SmallSet> sets, std::span<const double> loads);

/// The sets that get a share. Below capacity any would do, so there they are those just above it.
std::vector<SmallSet> active_sets(std::span<const SmallSet> sets, std::span<const double> loads);

}  // namespace cellbed
