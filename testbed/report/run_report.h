#pragma once

#include <filesystem>
#include <vector>

#include "testbed/report/page.h"
#include "testbed/report/summary.h"

namespace cellbed {

/// The figures that head a report and the dashboard.
std::vector<Page::Tile> headline_tiles(const Figures& figures, const LowerBound& bound);

/// The tables, plots and report.html of one run.
void write_run_reports(const Summary& summary, const Plan& first_plan,
                       const std::filesystem::path& folder);

}  // namespace cellbed
