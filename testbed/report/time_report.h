#pragma once

#include <string>

#include "testbed/observer/statistics.h"
#include "testbed/report/verdict_report.h"

// A run's figures for each period, and over time.

namespace cellbed {

/// Empty if the scenario has no periods.
std::string periods_table(const Scenario& scenario, const Figures& figures);

/// Adds `periods`, `series`, `thresholds` and `replans`, where the scenario has them.
void add_time_fields(const Scenario& scenario, const Figures& figures, Json& object);

std::string series_csv(const Figures& figures);
std::string series_svg(const Figures& figures);

/// Of a run, or of a stretch of it.
Json zones_json(const ByZone<CallCount>& zones);

}  // namespace cellbed
