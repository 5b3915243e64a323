#pragma once

#include <stdexcept>

#include "model/geometry/network.h"

namespace cellbed {

struct GridSpec {
  Layout layout = Layout::hex;  ///< `hex`, `square` or `line`, which is one row of squares.
  GridSize size;
  bool wraps = false;
  double coverage_radius = 1;  ///< A cell's corners are 1 from its station.
  int reuse_distance = 1;      ///< Cells fewer steps apart than this conflict.
};

/// Throws std::length_error when the cells would form more pairs than the limits allow.
Network make_grid(const GridSpec& spec);

/// The straight line between two stations, where adjacent ones are 1 apart.
double grid_distance(const GridSpec& spec, CellId a, CellId b);

}  // namespace cellbed
