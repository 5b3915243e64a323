#pragma once

#include <cstdint>
#include <optional>

#include "base/names.h"
#include "model/geometry/zone.h"

namespace cellbed {

/// A value of `policy.zones`: whether an inner call may use an outer channel.
enum class ZonePolicy : std::uint8_t { overflow, separate, threshold, adaptive };
template <>
inline constexpr auto kNames<ZonePolicy> = names("overflow", "separate", "threshold", "adaptive");

/// All that a station needs to know of its zones.
struct ZoneSettings {
  enum class Rule : std::uint8_t { model, paper };

  ZonePolicy policy{};

  /// T + q: an inner call overflows if fewer than T outer channels are busy, and with probability q
  /// if T are. Empty is the optimum, or for `adaptive` no limit at first.
  std::optional<double> threshold;

  Rule rule{};               ///< Of `adaptive`,
  std::uint32_t window = 1;  ///< which looks again after this many calls.

  bool moves_back = false;  ///< A call that has overflowed takes an inner channel that comes free.

  bool operator==(const ZoneSettings&) const = default;
};
template <>
inline constexpr auto kNames<ZoneSettings::Rule> = names("model", "paper");

/// `policy.reservation`: under packing, one zone's calls must leave so many carriers to spare.
struct TrunkReservation {
  enum class Aim : std::uint8_t { throughput, fairness };

  Aim aim{};
  double carriers = 0;  ///< A fraction is the chance of one more.

  /// An outer call takes more room, and so is blocked more often already.
  Zone held_back() const { return aim == Aim::throughput ? Zone::outer : Zone::inner; }
};
template <>
inline constexpr auto kNames<TrunkReservation::Aim> = names("throughput", "fairness");

}  // namespace cellbed
