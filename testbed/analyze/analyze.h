#pragma once

#include "testbed/analyze/subject.h"
#include "testbed/invocation/invocation.h"

namespace cellbed {

/// `cellbed analyze`.
ExitStatus analyze_scenario(const Invocation& invocation, const ScenarioSource& source,
                            const AnalysisOptions& options);

}  // namespace cellbed
