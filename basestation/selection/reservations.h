#pragma once

#include <vector>

#include "basestation/core/station_core.h"

namespace cellbed {

/// The target's side of an induced handoff: channels kept for calls that are on their way.
class Reservations {
 public:
  explicit Reservations(StationCore& core) : core_(core) {}

  /// Keeps the channel that has been seized for the call, or refuses if none has.
  void answer(CellId from, const ReserveRequest& request, Context& context);
  void on_cancel(CellId from, const ReserveCancel& cancel, Context& context);

  /// The call has come for its channel, or has given it up.
  void forget(CallId call);

  /// Frees what is overdue, and sets the alarm for the rest.
  void expire(Context& context);

  bool empty() const { return held_.empty(); }

 private:
  struct Reservation {
    CallId call{};
    CellId from{};
    RequestId request{};
    Time deadline{};
  };

  void release(CallId call, Context& context);

  StationCore& core_;
  std::vector<Reservation> held_;  ///< One for each reserved slot.
};

}  // namespace cellbed
