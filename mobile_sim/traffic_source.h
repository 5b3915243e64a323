#pragma once

#include <vector>

#include "model/scenario.h"
#include "model/util/random.h"

namespace cellbed {

struct Arrival {
  CallId call{};
  Time at{};
  CellId home{};
  Point position;  ///< From the home cell's station.
  Duration holding_time{};
};

/// Open-loop Poisson traffic. Nothing that the network does reaches back into it, so two policies
/// under one seed meet the very same calls.
class TrafficSource {
 public:
  /// The scenario must outlive it.
  explicit TrafficSource(const Scenario& scenario);

  Arrival next();

 private:
  CellId draw_cell();
  Point draw_position(const Cell& cell);

  const Scenario& scenario_;
  Random arrivals_;
  Random positions_;
  Random holding_times_;
  std::vector<double> cumulative_erlangs_;
  CallId last_call_{};
  Time last_at_{};
  double carried_microseconds_ = 0;  ///< Left over from rounding, which would bias a high rate.
};

}  // namespace cellbed
