#pragma once

#include <cstdint>
#include <optional>

#include "base/names.h"
#include "base/time.h"

namespace cellbed {

/// A value of `policy.plan`: how the spectrum is shared out over hours.
enum class PlanPolicy : std::uint8_t { equal, afa, trfa };
template <>
inline constexpr auto kNames<PlanPolicy> = names("equal", "afa", "trfa");

/// A value of `policy.method`: how a plan is found for given loads.
enum class PlanMethod : std::uint8_t { best, greedy, colouring, exact };
template <>
inline constexpr auto kNames<PlanMethod> = names("best", "greedy", "colouring", "exact");

/// Tzifa's heuristics, which plan afresh and do not search.
constexpr bool is_the_papers(PlanMethod method) {
  return method == PlanMethod::greedy || method == PlanMethod::colouring;
}

/// `policy.trfa`.
struct TrfaSettings {
  enum class Trigger : std::uint8_t { degradation, timetable };

  Trigger trigger{};
  Duration window{};    ///< Between a station's reports.
  double blocking = 0;  ///< Service has degraded when more calls than this find their station full.
  double hysteresis = 0;  ///< The share of the blocking that a new plan must save.
  std::optional<std::uint64_t> max_changes;
};
template <>
inline constexpr auto kNames<TrfaSettings::Trigger> = names("degradation", "timetable");

}  // namespace cellbed
