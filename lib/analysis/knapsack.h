#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace cellbed {

/// The blocking of each stream on a link whose calls take the given `sizes`, from 0 to 1, of a
/// channel. The sizes are rounded to the simplest fractions that fit, and to sixtieths if none do.
std::vector<double> knapsack_blocking(std::span<const double> erlangs,
                                      std::span<const double> sizes, std::size_t channels);

}  // namespace cellbed
