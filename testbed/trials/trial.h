#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "model/fault.h"
#include "testbed/observer/verdict.h"

namespace cellbed {

/// What sets one run of `cellbed test` apart from its scenario.
struct Trial {
  std::uint64_t seed = 0;
  std::vector<Fault> faults;
  std::optional<Duration> duration;   ///< The scenario's own, until shrinking shortens it.
  std::vector<std::string> policies;  ///< As values of --set. Empty for the scenario's own.

  /// As values of --set. A trial is run from these, so the printed command cannot differ from it.
  std::vector<std::string> assignments() const;
};

struct Failure {
  Trial trial;
  Verdict verdict;
};

/// Looks for a smaller trial that breaks the same rule, has the same figure unmet, or likewise gets
/// no verdict: with fewer faults, on fewer nodes, for less time. `run` may return nothing, to end
/// the search early.
Failure shrink(Failure failure, const std::function<std::optional<Verdict>(const Trial&)>& run);

}  // namespace cellbed
