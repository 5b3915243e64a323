#pragma once

#include <vector>

#include "controller/ledger/change.h"
#include "model/geometry/conflicts.h"

namespace cellbed {

/// A small part of the changes that can be made at one stroke: once its carriers are given up,
/// nothing stands in the way of those that replace them. It has an entry for each of the changes,
/// or none at all if they give up nothing.
std::vector<Change> smallest_deadlock(const std::vector<Change>& changes,
                                      const Conflicts& conflicts);

}  // namespace cellbed
