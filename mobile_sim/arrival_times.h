#pragma once

#include <vector>

#include "base/random.h"
#include "model/scenario.h"

namespace cellbed {

/// When and in which cell calls come: a Poisson process whose rates follow the periods and bursts.
class ArrivalTimes {
 public:
  /// The scenario must outlive it.
  explicit ArrivalTimes(const Scenario& scenario);

  /// Moves to the next call, and returns its cell.
  CellId advance();

  Time now() const { return now_; }

 private:
  /// A stretch of time over which the loads are constant, or go in a straight line.
  struct Stretch {
    Time start{};
    Time end = kNever;
    std::vector<double> from;  ///< The loads, summed over the cells so far.
    std::vector<double> to;    ///< Empty if they are constant.
  };

  /// What was last seen of a cell's bursts.
  struct Mood {
    bool is_bursting = false;
    Time seen_at = kNever;
  };

  void enter_stretch_at(Time time);

  /// Moves to the time of a call at the peak rate, and returns the sums of the loads that it is of.
  const std::vector<double>& advance_at_peak();
  bool survives_the_lull(CellId cell);

  const Traffic& traffic_;
  Random random_;
  Stretch stretch_;
  std::vector<Mood> moods_;
  Time now_{};
  double carried_microseconds_ = 0;  ///< Left over from rounding, which would bias a high rate.
};

}  // namespace cellbed
