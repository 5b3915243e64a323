#pragma once

#include <cellbed/bounds.h>

#include "model/scenario.h"

namespace cellbed {

enum class Serving {
  own_station,  ///< A call uses its own cell's station,
  any_heard,    ///< or any that it hears, and may be handed off at will.
};

/// The calls that can use only a given set of stations can use only that set's channels. Throws
/// OutOfReach if the coverage is too intricate for the `effort`.
PooledTraffic coverage_pools(const Scenario& scenario, Serving serving, double effort);

}  // namespace cellbed
