#pragma once

#include <algorithm>
#include <chrono>
#include <random>

#include "runtime/live/event_loop.h"

namespace cellbed {

/// How many minor Reports a link may carry: one in each interval, and it can save up for five.
class ReportBudget {
 public:
  RealClock::time_point allows_next_at() const { return next_; }

  void spend(RealClock::time_point now) {
    // With equal steps, all the stations of a run would report at the same moments.
    std::uniform_real_distribution<double> share(0.5, 1.5);
    next_ = std::max(next_, now - kMostSaved * kInterval) +
            std::chrono::duration_cast<RealClock::duration>(share(jitter_) * kInterval);
  }

 private:
  static constexpr std::chrono::milliseconds kInterval{400};
  static constexpr int kMostSaved = 5;

  RealClock::time_point next_;
  std::minstd_rand jitter_{std::random_device{}()};
};

}  // namespace cellbed
