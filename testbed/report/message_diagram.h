#pragma once

#include <string>

#include "testbed/observer/verdict.h"

namespace cellbed {

/// The violation's evidence as SVG: a lane for each node, time running down, and an arrow for the
/// message that led to each event.
std::string message_diagram(const Violation& violation);

}  // namespace cellbed
