#pragma once

#include <vector>

#include "input/field.h"
#include "model/expectation.h"

namespace cellbed {

/// The `expect` section. It does not know which figures a result has.
std::vector<Expectation> read_expectations(const Field& field);

}  // namespace cellbed
