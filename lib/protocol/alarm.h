#pragma once

#include "protocol/context.h"

namespace cellbed {

/// Shares a node's protocol timer among its deadlines. Most are met long before they are due, so
/// the alarm only ever moves earlier, and the node looks at what is overdue when it rings.
class Alarm {
 public:
  /// Returns the deadline, for the caller to keep.
  Time ring_after(Duration wait, Context& context) {
    const Time deadline = context.now(Clock::protocol) + wait;
    ring_by(deadline, context);
    return deadline;
  }

  void ring_by(Time deadline, Context& context) {
    if (deadline >= due_) return;
    due_ = deadline;
    context.wake_at(Clock::protocol, due_);
  }

  void cancel(Context& context) {
    if (due_ == kNever) return;
    due_ = kNever;
    context.wake_at(Clock::protocol, due_);
  }

  /// The timer has fired. Deadlines that still stand must call `ring_by` again.
  void rang() { due_ = kNever; }

 private:
  Time due_ = kNever;
};

}  // namespace cellbed
