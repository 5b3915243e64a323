#pragma once

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "base/limits.h"
#include "runtime/live/codec.h"

// What the codecs share.

namespace cellbed {

template <class Number>
Number within(const char* what, Number value, double least, double most) {
  const auto real = static_cast<double>(value);
  if (least <= real && real <= most) return value;  // False for NaN.
  throw MalformedMessage(fmt::format("{} is out of range: {}", what, value));
}

inline CellId get_cell(std::uint32_t value) {
  return CellId{within("a cell", value, 1, limits::kCells)};
}

template <class Repeated>
void put_carriers(const std::vector<Carrier>& carriers, Repeated* out) {
  for (const Carrier carrier : carriers) out->Add(number(carrier));
}

/// In order, whatever the order on the wire.
template <class Repeated>
std::vector<Carrier> get_carriers(const Repeated& values, double least = 1) {
  within("the number of carriers", values.size(), 0, limits::kChannels);
  std::vector<Carrier> result;
  for (const std::uint32_t value : values)
    result.push_back(Carrier{within("a carrier", value, least, limits::kChannels)});
  std::ranges::sort(result);
  return result;
}

}  // namespace cellbed
