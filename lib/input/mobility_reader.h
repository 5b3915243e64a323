#pragma once

#include "input/field.h"
#include "model/scenario.h"

namespace cellbed {

/// `network` is null if it could not be read.
Mobility read_mobility(const Field& field, const Network* network, const Traffic& traffic);

}  // namespace cellbed
