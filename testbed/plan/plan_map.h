#pragma once

#include <string>
#include <vector>

#include "model/geometry/network.h"
#include "model/spectrum.h"

namespace cellbed {

struct MapPanel {
  std::string title;
  Plan plan;
};

/// A map for each plan, with the cells shaded by how many carriers they have.
std::string plan_map(const Network& network, const std::vector<MapPanel>& panels);

}  // namespace cellbed
