#include "mobile_sim/traffic_source.h"

#include <algorithm>
#include <numeric>

namespace cellbed {
namespace {

/// Keeps the arrival times of a nearly idle network within 64 bits.
constexpr double kLongestGapMicroseconds = 1e18;

double twice_the_area(Point a, Point b) { return a.x * b.y - a.y * b.x; }

}  // namespace

TrafficSource::TrafficSource(const Scenario& scenario)
    : scenario_(scenario),
      arrivals_(scenario.run.seed, Stream::arrivals),
      positions_(scenario.run.seed, Stream::positions),
      holding_times_(scenario.run.seed, Stream::holding_times),
      cumulative_erlangs_(scenario.traffic.erlangs.size()) {
  const std::vector<double>& erlangs = scenario.traffic.erlangs;
  std::partial_sum(erlangs.begin(), erlangs.end(), cumulative_erlangs_.begin());
}

Arrival TrafficSource::next() {
  const Duration holding_time = scenario_.traffic.holding_time;
  const double mean_gap = static_cast<double>(holding_time.count()) / cumulative_erlangs_.back();
  const double gap =
      std::min(carried_microseconds_ + mean_gap * arrivals_.exponential(), kLongestGapMicroseconds);
  const auto whole = static_cast<Duration::rep>(gap);
  carried_microseconds_ = gap - static_cast<double>(whole);
  last_at_ += Duration{whole};
  last_call_ = cellbed::next(last_call_);

  const CellId home = draw_cell();
  return {last_call_, last_at_, home, draw_position(scenario_.network.cell(home)),
          scaled(holding_time, holding_times_.exponential())};
}

CellId TrafficSource::draw_cell() {
  const double draw = arrivals_.uniform() * cumulative_erlangs_.back();
  const auto found =
      std::upper_bound(cumulative_erlangs_.begin(), cumulative_erlangs_.end() - 1, draw);
  return id_at<CellId>(found - cumulative_erlangs_.begin());
}

/// Picks one of the triangles that fan out from the station, by area, and then a point in it.
Point TrafficSource::draw_position(const Cell& cell) {
  const std::vector<Point>& corners = cell.outline;
  if (corners.empty()) return {};
  double total = twice_the_area(corners.back(), corners.front());
  for (std::size_t i = 1; i < corners.size(); ++i)
    total += twice_the_area(corners[i - 1], corners[i]);

  const double radius = scenario_.network.coverage_radius;
  for (;;) {
    Point first = corners.back();
    auto second = corners.begin();
    double area = positions_.uniform() * total;
    while ((area -= twice_the_area(first, *second)) > 0 && second + 1 != corners.end())
      first = *second++;

    const double u = positions_.uniform();
    const double v = positions_.uniform();
    const Point point = std::min(u, v) * first + std::abs(u - v) * *second;
    // A site's outline has corners beyond its coverage.
    if (squared_length(point) <= radius * radius) return point;
  }
}

}  // namespace cellbed
