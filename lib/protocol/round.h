#pragma once

#include <utility>
#include <vector>

#include "base/ranges.h"
#include "protocol/alarm.h"

namespace cellbed {

/// Stations that have been asked something together, until each has answered or time is up.
class Round {
 public:
  void begin(std::vector<CellId> asked, Duration patience, Alarm& alarm, Context& context) {
    awaited_ = std::move(asked);
    deadline_ = alarm.ring_after(patience, context);
  }

  /// Returns whether the station was awaited. Any other answer is late or a repeat.
  bool stop_awaiting(CellId cell) { return std::erase(awaited_, cell) > 0; }
  void abandon() { awaited_.clear(); }

  bool awaits(CellId cell) const { return contains(awaited_, cell); }
  const std::vector<CellId>& awaited() const { return awaited_; }
  bool is_over() const { return awaited_.empty(); }

  /// For when the alarm has rung. If there is time left, it sets the alarm again.
  bool is_overdue(Alarm& alarm, Context& context) const {
    if (deadline_ <= context.now(Clock::protocol)) return true;
    alarm.ring_by(deadline_, context);
    return false;
  }

 private:
  std::vector<CellId> awaited_;
  Time deadline_{};
};

}  // namespace cellbed
