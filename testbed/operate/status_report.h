#pragma once

#include <string>

#include "protocol/status.h"
#include "testbed/report/verdict_report.h"

namespace cellbed {

std::string status_text(const NodeStatus& status);

/// An infinite ΔL comes out as null.
Json status_json(const NodeStatus& status);

}  // namespace cellbed
