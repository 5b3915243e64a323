#pragma once

#include <cstdint>
#include <vector>

#include "model/scenario.h"

namespace cellbed {

/// The scenario's own faults, and after them those that the seed draws.
std::vector<Fault> draw_fault_schedule(const Scenario& scenario, std::uint64_t seed);

}  // namespace cellbed
