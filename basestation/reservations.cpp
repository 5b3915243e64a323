#include "basestation/reservations.h"

#include <algorithm>

namespace cellbed {

void Reservations::answer(CellId from, const ReserveRequest& request, Context& context) {
  const ChannelPool::Slot* slot = station_.pool.find(request.call);
  const bool is_reserved = slot != nullptr && slot->state == ChannelState::reserved;
  if (is_reserved) {
    forget(request.call);  // A repeat renews the reservation.
    const Time deadline = station_.alarm.ring_after(station_.timeouts.reservation(), context);
    held_.push_back({request.call, from, request.request, deadline});
  }
  context.send(station_of(from), ReserveReply{request.request, request.call, is_reserved});
}

void Reservations::on_cancel(CellId from, const ReserveCancel& cancel, Context& context) {
  const auto found = std::ranges::find(held_, cancel.call, &Reservation::call);
  if (found != held_.end() && found->from == from && found->request == cancel.request) {
    release(cancel.call, context);
  }
}

void Reservations::forget(CallId call) {
  const auto found = std::ranges::find(held_, call, &Reservation::call);
  if (found != held_.end()) held_.erase(found);
}

void Reservations::expire(Context& context) {
  for (const Reservation& reservation : std::vector(held_.begin(), held_.end())) {
    if (reservation.deadline <= context.now(Clock::protocol)) {
      release(reservation.call, context);
    } else {
      station_.alarm.ring_by(reservation.deadline, context);
    }
  }
}

void Reservations::release(CallId call, Context& context) {
  forget(call);
  station_.release(*station_.pool.find(call), context);
}

}  // namespace cellbed
