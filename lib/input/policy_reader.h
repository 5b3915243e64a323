#pragma once

#include "input/field.h"
#include "model/scenario.h"

namespace cellbed {

Policy read_policy(const Field& field);

}  // namespace cellbed
