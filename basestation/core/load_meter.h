#pragma once

#include <optional>

#include "protocol/context.h"

namespace cellbed {

/// Counts the calls that begin nearest to the station, for the controller to plan by. A live
/// station learns the scenario's time only from what it hears, so this has no timer.
class LoadMeter {
 public:
  /// Zero asks for no reports.
  void configure(Duration interval) { interval_ = interval; }
  bool reports() const { return interval_ > Duration{}; }

  void count(bool is_full, Time now) {
    if (!since_) {
      since_ = now;
      return;
    }
    ++offered_;
    if (is_full) ++found_full_;
  }

  /// Sends a report if a multiple of the interval has passed since the last.
  void report_if_due(Context& context) {
    const Time now = context.now(Clock::scenario);
    if (!since_ || now / interval_ <= *since_ / interval_) return;
    context.send(NodeId::controller, LoadReport{now, now - *since_, offered_, found_full_});
    offered_ = found_full_ = 0;
    since_ = now;
  }

 private:
  Duration interval_{};
  std::optional<Time> since_;  ///< Empty until the first call.
  std::uint32_t offered_ = 0;
  std::uint32_t found_full_ = 0;
};

}  // namespace cellbed
