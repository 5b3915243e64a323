#include "mobile_sim/traffic_source.h"

#include <cmath>
#include <numbers>
#include <tuple>

#include "mobile_sim/places.h"
#include "model/util/prefetch.h"

namespace cellbed {

TrafficSource::TrafficSource(const Scenario& scenario)
    : scenario_(scenario),
      times_(scenario),
      positions_(scenario.run.seed, Stream::positions),
      holding_times_(scenario.run.seed, Stream::holding_times),
      zones_(scenario.run.seed, Stream::zones) {
  if (!scenario.traffic.trace.empty()) return;
  for (auto& coming : coming_) coming = {times_.advance(), times_.now()};
}

Arrival TrafficSource::next() {
  const std::vector<TracedCall>& trace = scenario_.traffic.trace;
  Arrival arrival{last_call_ = cellbed::next(last_call_)};
  std::optional<Zone> zone;
  if (trace.empty()) {
    std::tie(arrival.home, arrival.at) = draw_cell_and_time();
    arrival.holding_time = draw_holding_time();
  } else {
    const TracedCall& call = trace[index_of(last_call_) % trace.size()];
    arrival = {last_call_,
               index_of(last_call_) < trace.size() ? call.at : kNever,
               call.cell,
               {},
               call.duration};
    zone = call.zone;
  }
  arrival.position = draw_position(scenario_.network, arrival.home, positions_);
  arrival.zone =
      zone ? *zone
           : draw_zone(scenario_.network, scenario_.traffic.inner_share, arrival.position, zones_);
  return arrival;
}

std::pair<CellId, Time> TrafficSource::draw_cell_and_time() {
  const auto drawn = std::exchange(coming_[0], coming_[1]);
  coming_[1] = {times_.advance(), times_.now()};
  prefetch(&scenario_.network.cell(coming_[1].first));
  const Cell& cell = scenario_.network.cell(coming_[0].first);
  prefetch(cell.outline.data(), cell.outline.size());
  prefetch(cell.overlaps.data(), cell.overlaps.size());
  return drawn;
}

Duration TrafficSource::draw_holding_time() {
  const Traffic& traffic = scenario_.traffic;
  if (traffic.holding == Traffic::Holding::constant) return traffic.holding_time;
  if (traffic.holding == Traffic::Holding::exponential)
    return scaled(traffic.holding_time, holding_times_.exponential());
  // By Box and Muller.
  const double radius = std::sqrt(2 * holding_times_.exponential());
  const double normal = radius * std::cos(2 * std::numbers::pi * holding_times_.uniform());
  const double variance = std::log1p(traffic.holding_cv * traffic.holding_cv);
  return scaled(traffic.holding_time,
                std::min(1e5, std::exp(std::sqrt(variance) * normal - variance / 2)));
}

}  // namespace cellbed
