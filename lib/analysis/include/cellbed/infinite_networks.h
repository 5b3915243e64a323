#pragma once

#include <cstddef>

#include <cellbed/two_zones.h>

// Borst and Whiting's symmetric networks, in which adjacent cells conflict. With an inner share,
// reuse varies: an inner call conflicts only with the outer calls of its own cell and the adjacent
// ones.

namespace cellbed {

enum class Lattice { strip, hexagonal };

struct InfiniteNetwork {
  Lattice lattice{};
  double erlangs = 0;  ///< For each cell.
  std::size_t channels = 0;
  double inner_share = 0;
};

double erlang_bound(const InfiniteNetwork& network, bool with_single_regions = true);

struct SymmetricBound {
  double blocking = 0;
  double y = 0;  ///< The reward for an outer call in a cell at the subnetwork's edge.
};

/// On a subnetwork of 2, 3 or 4 cells of the strip, or of 3, 4 or 7 of the grid. Where reuse
/// varies, it has their outer regions and the inner region of one in the middle.
SymmetricBound reward_bound(const InfiniteNetwork& network, std::size_t cells, double effort = 1);

struct SplitScheme {
  ZoneChannels channels;
  ZoneBlocking blocking;
};

// Each gives the split that blocks fewest.

/// Each region has channels of its own.
SplitScheme best_fixed_split(const InfiniteNetwork& network);

/// Approach i: inner calls may also borrow their cell's outer channels, and move back.
SplitScheme best_split_with_borrowing(const InfiniteNetwork& network);

// The rest are only for the strip, and throw std::invalid_argument for the grid.

/// Approach ii: each layer has its share of the spectrum, and the outer one is packed.
SplitScheme best_split_into_layers(const InfiniteNetwork& network);

/// Maximum packing. An outer blocking below about 1e-15 is lost in rounding.
ZoneBlocking exact_packing(const InfiniteNetwork& network);

/// Its approximation by the Erlang fixed point.
ZoneBlocking erlang_fixed_point(const InfiniteNetwork& network);

/// The blocking as channels and load grow together.
struct StripAsymptotes {
  double least = 0;       ///< β*, of any scheme.
  double least_fair = 0;  ///< β#, of any that blocks both zones alike.
  double packing = 0;
};
StripAsymptotes asymptotes(const InfiniteNetwork& network);

}  // namespace cellbed
