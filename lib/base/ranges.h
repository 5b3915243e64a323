#pragma once

#include <algorithm>

namespace cellbed {

/// C++23 has this as std::ranges::contains.
template <class Range, class Value>
bool contains(const Range& range, const Value& value) {
  return std::ranges::find(range, value) != std::ranges::end(range);
}

}  // namespace cellbed
