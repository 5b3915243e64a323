#pragma once

#include "input/problems.h"
#include "input/scenario_reader.h"

namespace cellbed {

/// Complains of the policies that make no sense together, or with the rest of the scenario.
void check_pairings(const LoadedScenario& loaded, Problems& problems);

/// A note for each setting that the others leave without effect.
std::vector<std::string> idle_settings(const LoadedScenario& loaded);

}  // namespace cellbed
