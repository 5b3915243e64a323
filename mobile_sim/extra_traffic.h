#pragma once

#include <map>

#include "mobile_sim/traffic_source.h"

namespace cellbed {

/// Poisson calls that an operator adds during a run. They have a random stream of their own, so
/// the scenario's calls stay as they were.
class ExtraTraffic {
 public:
  /// The scenario must outlive it.
  explicit ExtraTraffic(const Scenario& scenario)
      : scenario_(scenario), random_(scenario.run.seed, Stream::extra_traffic) {}

  void set(CellId cell, double erlangs, Time now);
  const std::map<CellId, double>& erlangs() const { return erlangs_; }

  Time next_at() const { return next_at_; }

  /// The call that is due at `next_at`. It has no number yet.
  Arrival take();

 private:
  void draw_next(Time now);

  const Scenario& scenario_;
  Random random_;
  std::map<CellId, double> erlangs_;
  double total_ = 0;
  Time next_at_ = kNever;
};

}  // namespace cellbed
