#pragma once

#include <compare>
#include <span>
#include <stdexcept>
#include <string>

#include "model/geometry/network.h"

namespace cellbed {

/// In degrees.
struct Site {
  double latitude = 0;
  double longitude = 0;

  friend auto operator<=>(const Site&, const Site&) = default;
};

/// What a site list calls a site. Either may be empty.
struct SiteLabels {
  std::string name;
  std::string id;
};

/// In metres.
double site_distance(Site a, Site b);

/// One cell for each site, in order. Lengths are metres along the earth, taken as a sphere.
/// Throws std::length_error when the sites would form more pairs than the limits allow.
Network make_site_network(std::span<const Site> sites, double coverage_radius,
                          double reuse_distance);

}  // namespace cellbed
