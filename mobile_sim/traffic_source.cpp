#include "mobile_sim/traffic_source.h"

#include <cmath>
#include <numbers>

#include "mobile_sim/places.h"

namespace cellbed {

TrafficSource::TrafficSource(const Scenario& scenario)
    : scenario_(scenario),
      times_(scenario),
      positions_(scenario.run.seed, Stream::positions),
      holding_times_(scenario.run.seed, Stream::holding_times),
      zones_(scenario.run.seed, Stream::zones) {}

Arrival TrafficSource::next() {
  last_call_ = cellbed::next(last_call_);
  Arrival arrival{last_call_};
  scenario_.traffic.trace.empty() ? draw_call(arrival) : read_call(arrival);
  arrival.position = draw_position(scenario_.network, arrival.home, positions_);
  arrival.zone = zone_of(arrival);
  return arrival;
}

void TrafficSource::draw_call(Arrival& arrival) {
  arrival.home = times_.advance();
  arrival.at = times_.now();
  arrival.holding_time = draw_holding_time();
}

void TrafficSource::read_call(Arrival& arrival) const {
  const TracedCall& call = traced(arrival.call);
  arrival.home = call.cell;
  arrival.at = index_of(arrival.call) < scenario_.traffic.trace.size() ? call.at : kNever;
  arrival.holding_time = call.duration;
}

Zone TrafficSource::zone_of(const Arrival& arrival) {
  const Traffic& traffic = scenario_.traffic;
  const std::optional<Zone> zone = traffic.trace.empty() ? std::nullopt : traced(arrival.call).zone;
  return zone ? *zone : draw_zone(scenario_.network, traffic.inner_share, arrival.position, zones_);
}

const TracedCall& TrafficSource::traced(CallId call) const {
  return scenario_.traffic.trace[index_of(call) % scenario_.traffic.trace.size()];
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
