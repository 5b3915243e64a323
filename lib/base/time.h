#pragma once

#include <chrono>
#include <cmath>
#include <string>

namespace cellbed {

using Duration = std::chrono::microseconds;

/// An instant, as the time since its clock's zero.
using Time = Duration;

inline constexpr Time kNever = Time::max();

inline double to_seconds(Duration duration) {
  return std::chrono::duration<double>(duration).count();
}

inline Duration scaled(Duration duration, double factor) {
  return Duration{std::llrint(static_cast<double>(duration.count()) * factor)};
}

/// As a scenario would spell it, without loss: "300ms", "1.5s", "4m", "1h30m".
std::string to_string(Duration duration);

}  // namespace cellbed
