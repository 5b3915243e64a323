#pragma once

#include <array>
#include <cstdint>

#include "base/names.h"

namespace cellbed {

/// Of a call: how near it is to a station. Of a channel: how far it reaches.
enum class Zone : std::uint8_t { outer, inner };
template <>
inline constexpr auto kNames<Zone> = names("outer", "inner");

template <class T>
struct ByZone {
  std::array<T, 2> each{};

  T& operator[](Zone zone) { return each[static_cast<std::size_t>(zone)]; }
  const T& operator[](Zone zone) const { return each[static_cast<std::size_t>(zone)]; }
};

}  // namespace cellbed
