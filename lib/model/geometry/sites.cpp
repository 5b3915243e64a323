#include "model/geometry/sites.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <stdexcept>

namespace cellbed {
namespace {

constexpr double kEarthRadius = 6'371'008.8;
constexpr double kRadiansPerDegree = std::numbers::pi / 180;

/// Where `to` lies on the plane around `from`, true in both distance and bearing.
Point offset_between(Site from, Site to) {
  const double phi1 = from.latitude * kRadiansPerDegree;
  const double phi2 = to.latitude * kRadiansPerDegree;
  const double lambda = (to.longitude - from.longitude) * kRadiansPerDegree;
  const Point tangent{
      std::cos(phi2) * std::sin(lambda),
      std::cos(phi1) * std::sin(phi2) - std::sin(phi1) * std::cos(phi2) * std::cos(lambda)};
  const double sine = std::hypot(tangent.x, tangent.y);
  const double cosine =
      std::sin(phi1) * std::sin(phi2) + std::cos(phi1) * std::cos(phi2) * std::cos(lambda);
  const double distance = kEarthRadius * std::atan2(sine, cosine);
  return sine > 0 ? distance / sine * tangent : Point{distance, 0};
}

/// The part of a convex outline that is nearer to the origin than to `rival`.
std::vector<Point> nearer_part(const std::vector<Point>& outline, Point rival) {
  const auto excess = [&](Point point) { return dot(point, rival) - squared_length(rival) / 2; };
  std::vector<Point> kept;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Point a = outline[i];
    const Point b = outline[(i + 1) % outline.size()];
    if (excess(a) <= 0) kept.push_back(a);
    if (excess(a) * excess(b) < 0)
      kept.push_back(a + excess(a) / (excess(a) - excess(b)) * (b - a));
  }
  return kept;
}

/// The site's Voronoi cell, within the square around its coverage.
std::vector<Point> outline_among(const std::vector<Overlap>& overlaps, double radius) {
  std::vector<Point> outline{
      {radius, radius}, {-radius, radius}, {-radius, -radius}, {radius, -radius}};
  for (const Overlap& overlap : overlaps) outline = nearer_part(outline, overlap.offset);
  return outline;
}

/// Calls `visit(i, j)` once for each pair that is not plainly out of `range`.
template <class Visit>
void for_pairs_in_band(std::span<const Site> sites, double range, Visit visit) {
  std::vector<std::size_t> order(sites.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return sites[i]; });
  const double band = range / kEarthRadius / kRadiansPerDegree;
  std::vector<double> shrinkage;
  for (const Site& site : sites) shrinkage.push_back(std::cos(site.latitude * kRadiansPerDegree));
  for (auto south = order.begin(); south != order.end(); ++south) {
    for (auto north = south + 1; north != order.end(); ++north) {
      if (sites[*north].latitude - sites[*south].latitude > band) break;
      // A degree of longitude is shortest at whichever of the two is nearer to a pole.
      const double apart = std::abs(sites[*north].longitude - sites[*south].longitude);
      if (std::min(apart, 360 - apart) * std::min(shrinkage[*south], shrinkage[*north]) <= 2 * band)
        visit(*south, *north);
    }
  }
}

/// By chords, which are quick to measure, and before any memory goes to the pairs.
void check_pair_count(std::span<const Site> sites, double range) {
  std::vector<std::array<double, 3>> points;
  for (const Site& site : sites) {
    const double phi = site.latitude * kRadiansPerDegree;
    const double lambda = site.longitude * kRadiansPerDegree;
    points.push_back(
        {std::cos(phi) * std::cos(lambda), std::cos(phi) * std::sin(lambda), std::sin(phi)});
  }
  const double chord = 2 * std::sin(std::min(range / kEarthRadius, std::numbers::pi) / 2);
  std::size_t pairs = 0;
  for_pairs_in_band(sites, range, [&](std::size_t i, std::size_t j) {
    const auto apart = [&](std::size_t axis) { return points[i][axis] - points[j][axis]; };
    if (std::hypot(apart(0), apart(1), apart(2)) < chord && ++pairs > limits::kCellPairs)
      throw std::length_error("too many pairs of sites");
  });
}

}  // namespace

double site_distance(Site a, Site b) { return std::sqrt(squared_length(offset_between(a, b))); }

Network make_site_network(std::span<const Site> sites, double coverage_radius,
                          double reuse_distance) {
  Network network{Layout::sites, {}, false, coverage_radius, std::vector<Cell>(sites.size()), {}};
  const double range = std::max(2 * coverage_radius, reuse_distance);
  check_pair_count(sites, range);
  for_pairs_in_band(sites, range, [&](std::size_t i, std::size_t j) {
    const Point offset = offset_between(sites[i], sites[j]);
    const double distance = std::sqrt(squared_length(offset));
    if (distance < reuse_distance)
      network.conflicts.push_back({id_at<CellId>(i), id_at<CellId>(j)});
    if (distance < 2 * coverage_radius) {
      network.cells[i].overlaps.push_back({id_at<CellId>(j), offset});
      network.cells[j].overlaps.push_back({id_at<CellId>(i), offset_between(sites[j], sites[i])});
    }
  });
  for (std::size_t i = 0; i < sites.size(); ++i) {
    Cell& cell = network.cells[i];
    cell.centre = offset_between(sites.front(), sites[i]);
    sort_overlaps(cell.overlaps);
    cell.outline = outline_among(cell.overlaps, coverage_radius);
  }
  normalise(network.conflicts);
  return network;
}

}  // namespace cellbed
