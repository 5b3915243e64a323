#include "mobile_sim/extra_traffic.h"

#include <algorithm>

#include "mobile_sim/places.h"

namespace cellbed {
namespace {

/// In holding times. It keeps a tiny load's next call within 64 bits.
constexpr double kLongestExtraGap = 1e5;

}  // namespace

void ExtraTraffic::set(CellId cell, double erlangs, Time now) {
  erlangs_[cell] = erlangs;
  if (erlangs == 0) erlangs_.erase(cell);
  total_ = 0;
  for (const auto& entry : erlangs_) total_ += entry.second;
  draw_next(now);
}

Arrival ExtraTraffic::take() {
  Arrival arrival{.at = next_at_};
  double draw = random_.uniform() * total_;
  for (const auto& [cell, erlangs] : erlangs_) {
    arrival.home = cell;
    if ((draw -= erlangs) < 0) break;
  }
  arrival.position = draw_position(scenario_.network, arrival.home, random_);
  arrival.holding_time = scaled(scenario_.traffic.holding_time, random_.exponential());
  arrival.zone =
      draw_zone(scenario_.network, scenario_.traffic.inner_share, arrival.position, random_);
  draw_next(next_at_);
  return arrival;
}

void ExtraTraffic::draw_next(Time now) {
  next_at_ = erlangs_.empty()
                 ? kNever
                 : now + scaled(scenario_.traffic.holding_time,
                                std::min(kLongestExtraGap, random_.exponential() / total_));
}

}  // namespace cellbed
