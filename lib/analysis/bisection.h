#pragma once

#include <stdexcept>

namespace cellbed {

/// Where `holds` turns false, between a point at which it is true and a later one at which it is
/// not.
template <class Predicate>
double last_true(double low, double high, double precision, Predicate holds) {
  constexpr int kMostHalvings = 1100;  // Enough to cross the range of a double.
  for (int i = 0; i < kMostHalvings && high - low > precision * high; ++i) {
    const double middle = (low + high) / 2;
    (holds(middle) ? low : high) = middle;
  }
  return low;
}

inline void check_target(double target) {
  if (!(target > 0 && target < 1))
    throw std::invalid_argument("a blocking target must be between 0 and 1");
}

}  // namespace cellbed
