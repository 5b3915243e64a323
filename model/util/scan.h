#pragma once

#include <cstddef>

namespace cellbed {

/// The index of the first item that `is_wanted`, or else the size. It looks at them all: in a short
/// list, that costs less than the mispredicted branch that would end the loop early.
template <class Items, class Predicate>
std::size_t first_index(const Items& items, Predicate is_wanted) {
  constexpr std::size_t kShort = 32;
  const auto* data = items.data();
  std::size_t found = items.size();
  if (items.size() > kShort) {
    for (found = 0; found < items.size() && !is_wanted(data[found]);) ++found;
    return found;
  }
  for (std::size_t i = items.size(); i-- > 0;) found = is_wanted(data[i]) ? i : found;
  return found;
}

}  // namespace cellbed
