#pragma once

#include <algorithm>
#include <optional>

#include "model/time.h"
#include "runtime/live/event_loop.h"
#include "runtime/live/history_writer.h"

namespace cellbed {

/// Scenario time in a live process. It runs by itself once started; until then it only follows
/// what it hears, which is all that a station, or any node in lockstep, needs.
class ScenarioClock {
 public:
  /// `zero` is the moment of scenario time zero, on the wall clock.
  void start(Time zero, double speedup) {
    zero_ = RealClock::now() - (wall_clock() - zero);
    speedup_ = speedup;
  }

  void hear(Time time) { heard_ = std::max(heard_, time); }
  bool is_running() const { return zero_.has_value(); }

  Time now() const {
    if (!zero_) return heard_;
    return std::chrono::duration_cast<Time>(Microseconds(RealClock::now() - *zero_) * speedup_);
  }

  /// When the running clock will show `time`, or an hour from now if that is sooner.
  RealClock::time_point when(Time time) const {
    const Microseconds wait =
        std::min<Microseconds>(Microseconds(time - now()) / speedup_, std::chrono::hours(1));
    return RealClock::now() + std::chrono::ceil<RealClock::duration>(wait);
  }

 private:
  using Microseconds = std::chrono::duration<double, std::micro>;

  std::optional<RealClock::time_point> zero_;
  double speedup_ = 1;
  Time heard_{};
};

}  // namespace cellbed
