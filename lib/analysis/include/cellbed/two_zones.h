#pragma once

#include <cstddef>

#include <cellbed/loss_network.h>

// Reuse partitioning, after Papavassiliou, Tassiulas and Tandon.

namespace cellbed {

struct ZoneBlocking {
  double inner = 0;
  double outer = 0;

  double worse() const { return inner > outer ? inner : outer; }
  double overall(double inner_share) const {
    return inner_share * inner + (1 - inner_share) * outer;
  }
};

struct ZoneChannels {
  std::size_t inner = 0;
  std::size_t outer = 0;
};

/// An inner call takes an inner channel if one is free, and otherwise may overflow to an outer one,
/// where it stays. The functions throw OutOfReach if both zones have hundreds of channels.
struct TwoZoneCell {
  ZoneChannels channels;
  double erlangs = 0;
  double inner_share = 0;

  /// From the exact chain. A threshold of T + q lets a call overflow if fewer than T outer channels
  /// are busy, and with probability q if T are.
  ZoneBlocking blocking(double threshold) const;

  /// The threshold at which the worse zone blocks least.
  double fairest_threshold() const;
};

enum class Overflow { unlimited, fairest };

/// The most Erlangs at which neither zone blocks more than `target`.
double greatest_load(ZoneChannels channels, double inner_share, double target,
                     Overflow overflow = Overflow::fairest);

/// A channel of a zone takes that zone's reuse factor from the spectrum.
struct ReusePartition {
  std::size_t spectrum = 0;
  std::size_t inner_factor = 1;
  std::size_t outer_factor = 7;
};

struct BestSplit {
  ZoneChannels channels;
  double erlangs = 0;
};

/// The split with the greatest load.
BestSplit best_split(const ReusePartition& partition, double inner_share, double target,
                     double effort = 1);

/// How far towards a corner of a hexagonal cell, in cell radii, the signal stays `sir_db` above
/// that of the six nearest stations on its channel. The factor must be i² + ij + j², such as 1, 3,
/// 4 or 7.
double zone_radius(std::size_t reuse_factor, double sir_db, double path_loss_exponent = 4);

}  // namespace cellbed
