#pragma once

#include <optional>
#include <string>
#include <vector>

#include "testbed/observer/observer.h"
#include "testbed/render/format.h"
#include "testbed/sweep/sweep.h"

namespace cellbed {

struct SweepPoint : Outcome {
  std::optional<double> lower_bound;
};

/// For each point of a sweep. Empty for one that an interruption left unfinished.
using SweepOutcomes = std::vector<std::optional<SweepPoint>>;

std::vector<TableRow> sweep_rows(const Sweep& sweep, const SweepOutcomes& outcomes);
std::string sweep_csv(const Sweep& sweep, const SweepOutcomes& outcomes);

/// Blocking against the longest axis that is numeric, with a curve for each mix of the others.
std::string sweep_svg(const Sweep& sweep, const SweepOutcomes& outcomes);

}  // namespace cellbed
