#pragma once

#include <string>

#include "model/scenario.h"

namespace cellbed {

/// What the scenario's policies do, for somebody who has not read the papers.
std::string explain_policy(const Scenario& scenario);

}  // namespace cellbed
