#pragma once

#include <algorithm>
#include <optional>

#include "base/time.h"
#include "runtime/live/event_loop.h"
#include "runtime/live/history_writer.h"

namespace cellbed {

/// Scenario time in a live process. It runs by itself once started; until then it only follows
/// what it hears, which is all that a station, or any node in lockstep, needs.
class ScenarioClock {
 public:
  /// `zero` is the moment of scenario time zero, on the wall clock.
  void start(Time zero, double speedup) {
    pace_ = {RealClock::now() - (wall_clock() - zero), Time{}, speedup};
  }

  /// Goes on from the time that it shows.
  void run_at(double speedup) { pace_ = {RealClock::now(), now(), speedup}; }

  void hear(Time time) { heard_ = std::max(heard_, time); }
  bool is_running() const { return pace_.has_value(); }

  Time now() const {
    if (!pace_) return heard_;
    return pace_->time + std::chrono::duration_cast<Time>(
                             Microseconds(RealClock::now() - pace_->since) * pace_->speedup);
  }

  /// When the running clock will show `time`, or an hour from now if that is sooner.
  RealClock::time_point when(Time time) const {
    const Microseconds wait = std::min<Microseconds>(
        Microseconds(time - now()) / (pace_ ? pace_->speedup : 1), std::chrono::hours(1));
    return RealClock::now() + std::chrono::ceil<RealClock::duration>(wait);
  }

 private:
  using Microseconds = std::chrono::duration<double, std::micro>;

  struct Pace {
    RealClock::time_point since;
    Time time{};  ///< Then.
    double speedup = 1;
  };

  std::optional<Pace> pace_;
  Time heard_{};
};

}  // namespace cellbed
