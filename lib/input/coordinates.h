#pragma once

#include <optional>
#include <string_view>

#include "model/geometry/sites.h"

namespace cellbed {

enum class Axis { latitude, longitude };
template <>
inline constexpr auto kNames<Axis> = names("latitude", "longitude");

/// Such as "-37,815", "37.815 S" or "37°48'54"S". Empty if it is out of range for that axis, or
/// has a letter of the other.
std::optional<double> parse_degrees(std::string_view text, Axis axis);

/// Two of those, or WKT's "POINT (16.5 49.2)". `first` settles their order if nothing else does.
std::optional<Site> parse_position(std::string_view text, Axis first);

}  // namespace cellbed
