#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace cellbed {

/// What two streams can carry on one group of channels. Each border runs from the second stream's
/// axis to the first's, and its corners are Erlangs carried.
struct CarriedRegion {
  using Border = std::vector<std::array<double, 2>>;

  Border by_erlang_bound;  ///< Reached only if calls may be dropped.
  Border achievable;       ///< Its corners are the trunk reservations.
};

CarriedRegion carried_region(std::array<double, 2> erlangs, std::size_t channels);

}  // namespace cellbed
