#pragma once

#include <algorithm>
#include <vector>

namespace cellbed {

/// The keys of the entries that `wanted` accepts. A hash map's order differs from process to
/// process, and must never reach a message or an event.
template <class Map, class Predicate>
std::vector<typename Map::key_type> sorted_keys(const Map& map, Predicate wanted) {
  std::vector<typename Map::key_type> keys;
  for (const auto& [key, value] : map) {
    if (wanted(value)) keys.push_back(key);
  }
  std::ranges::sort(keys);
  return keys;
}

}  // namespace cellbed
