#pragma once

#include <vector>

#include "model/geometry/network.h"
#include "model/geometry/zone.h"

namespace cellbed {

/// The part of a cell in which calls hear just these stations.
struct Audience {
  std::vector<CellId> stations;  ///< In order.
  ByZone<double> share;          ///< Of the cell's area, by the inner radius.
};

/// Exact along each of so many `rays` from the station. It leaves out the parts that hear more than
/// `most` stations.
std::vector<Audience> audiences_in(CellId cell, const Network& network, int rays, std::size_t most);

}  // namespace cellbed
