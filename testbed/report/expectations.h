#pragma once

#include "input/scenario_reader.h"
#include "testbed/report/summary.h"

namespace cellbed {

/// Throws InputError if the scenario expects something of a figure that no run of it could have.
void check_expected_figures(const LoadedScenario& loaded);

/// Adds what is unmet to the summary's verdict. A run with no verdict is left alone, since its
/// figures are of only a part of it.
void hold_to_expectations(Summary& summary);

/// The same, where there is no other use for a summary.
Verdict verdict_with_expectations(const Scenario& scenario, Runtime runtime, Outcome outcome,
                                  Duration wall_time);

}  // namespace cellbed
