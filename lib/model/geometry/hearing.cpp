#include "model/geometry/hearing.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace cellbed {
namespace {

/// Where a ray enters or leaves a station's coverage, or with no station the inner zone.
struct Crossing {
  double distance = 0;
  CellId station{};
  bool enters = false;
};

std::vector<Crossing> crossings_along(Point ray, double reach, const Cell& cell,
                                      const Network& network) {
  std::vector<Crossing> crossings{{std::min(reach, network.inner_radius)}, {reach}};
  for (const Overlap& overlap : cell.overlaps) {
    const double middle = dot(ray, overlap.offset);
    const double square = middle * middle + network.coverage_radius * network.coverage_radius -
                          squared_length(overlap.offset);
    const double from = std::max(0.0, middle - std::sqrt(std::max(0.0, square)));
    const double to = std::min(reach, middle + std::sqrt(std::max(0.0, square)));
    if (from < to)
      crossings.insert(crossings.end(), {{from, overlap.cell, true}, {to, overlap.cell, false}});
  }
  std::ranges::sort(crossings, {}, &Crossing::distance);
  return crossings;
}

}  // namespace

std::vector<Audience> audiences_in(CellId cell, const Network& network, int rays,
                                   std::size_t most) {
  if (network.cell(cell).outline.empty()) return {{{cell}, {{1, 0}}}};
  std::map<std::vector<CellId>, ByZone<double>> areas;
  double total = 0;
  for (int i = 0; i < rays; ++i) {
    const double angle = 2 * std::numbers::pi * (i + 0.5) / rays;
    const Point ray{std::cos(angle), std::sin(angle)};
    const double reach = network.reach_along(cell, ray);
    total += reach * reach;
    std::vector<CellId> heard{cell};  // On a small torus, a station can be in it twice.
    double at = 0;
    for (const auto& [distance, station, enters] :
         crossings_along(ray, reach, network.cell(cell), network)) {
      if (distance > at && heard.size() <= most) {
        std::vector<CellId> stations = heard;
        stations.erase(std::unique(stations.begin(), stations.end()), stations.end());
        areas[stations][at < network.inner_radius ? Zone::inner : Zone::outer] +=
            distance * distance - at * at;
      }
      at = distance;
      if (station == CellId::none) continue;
      const auto place = std::ranges::lower_bound(heard, station);
      enters ? heard.insert(place, station) : heard.erase(place);
    }
  }
  std::vector<Audience> audiences;
  audiences.reserve(areas.size());
  for (const auto& [stations, area] : areas)
    audiences.push_back({stations, {{area[Zone::outer] / total, area[Zone::inner] / total}}});
  return audiences;
}

}  // namespace cellbed
