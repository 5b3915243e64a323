#pragma once

#include <cstdint>

#include "base/names.h"

namespace cellbed {

/// A value of `policy.learning`: where a station's ΔL comes from.
enum class Learning : std::uint8_t { none, load, ratio, concurrent };
template <>
inline constexpr auto kNames<Learning> = names("none", "load", "ratio", "concurrent");

}  // namespace cellbed
