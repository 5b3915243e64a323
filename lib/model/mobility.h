#pragma once

#include <cstdint>

#include "base/ids.h"
#include "base/names.h"
#include "base/time.h"

namespace cellbed {

struct Mobility {
  enum class Model : std::uint8_t { none, cells, waypoint, highway };

  Model model{};
  double share = 1;       ///< Of the calls that could move.
  Duration dwell_time{};  ///< The mean time in a cell, under `cells`.
  double speed = 0;       ///< In the network's lengths for each second.

  // The highway runs between two stations.
  CellId from{};
  CellId to{};
};
template <>
inline constexpr auto kNames<Mobility::Model> = names("none", "cells", "waypoint", "highway");

}  // namespace cellbed
