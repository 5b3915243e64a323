#pragma once

#include <algorithm>
#include <cmath>

#include "model/scenario.h"

// Where in a cell a call is. `Dice` is Random or KeyedRandom.

namespace cellbed {

/// Picks one of the triangles that fan out from the station, by area, and then a point in it.
template <class Dice>
Point draw_position(const Network& network, CellId cell, Dice& dice) {
  const std::vector<Point>& corners = network.cell(cell).outline;
  if (corners.empty()) return {};
  const auto twice_the_area = [](Point a, Point b) { return a.x * b.y - a.y * b.x; };
  double total = twice_the_area(corners.back(), corners.front());
  for (std::size_t i = 1; i < corners.size(); ++i)
    total += twice_the_area(corners[i - 1], corners[i]);

  for (;;) {
    double area = dice.uniform() * total - twice_the_area(corners.back(), corners.front());
    std::size_t passed = 0;
    for (std::size_t i = 1; i < corners.size(); ++i) {
      passed += area > 0 ? 1 : 0;
      area -= twice_the_area(corners[i - 1], corners[i]);
    }
    const Point first = corners[(passed + corners.size() - 1) % corners.size()];

    const double u = dice.uniform();
    const double v = dice.uniform();
    const Point point = std::min(u, v) * first + std::abs(u - v) * corners[passed];
    // A site's outline has corners beyond its coverage.
    if (squared_length(point) <= network.coverage_radius * network.coverage_radius) return point;
  }
}

template <class Dice>
Zone draw_zone(const Network& network, double share, Point position, Dice& dice) {
  const double radius = network.inner_radius;
  return squared_length(position) < radius * radius || (share > 0 && dice.uniform() < share)
             ? Zone::inner
             : Zone::outer;
}

}  // namespace cellbed
