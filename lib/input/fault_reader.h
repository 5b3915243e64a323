#pragma once

#include <vector>

#include "input/field.h"
#include "model/fault.h"

namespace cellbed {

/// Reads the `faults` list of a network with `cells` cells.
std::vector<Fault> read_faults(const Field& field, std::size_t cells);

}  // namespace cellbed
