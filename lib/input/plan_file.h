#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "model/scenario.h"

// A plan file is CSV, with a row for each cell of each period. See docs/guides/planning.md.

namespace cellbed {

inline constexpr int kPlanFileVersion = 1;

/// The plans of periods 1, 2 and so on.
std::string plan_csv(std::span<const Plan> plans);

/// The plan of a period, or of the last. Throws InputError unless it is valid for the scenario.
Plan read_plan_file(const std::filesystem::path& path, const Scenario& scenario,
                    std::optional<std::size_t> period = std::nullopt);

}  // namespace cellbed
