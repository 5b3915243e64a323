#include "testbed/observer/checker.h"

namespace cellbed {

void Checker::observe(const Event& event) {
  switch (event.kind) {
    case EventKind::granted: channels_.on_granted(event); break;
    case EventKind::seized:
      channels_.on_seized(event);
      calls_.on_seized(event);
      break;
    case EventKind::freed:
      if (channels_.on_freed(event)) calls_.on_freed(event);
      break;
    case EventKind::offered: calls_.on_offered(event); break;
    case EventKind::connected:
    case EventKind::handed_off:
    case EventKind::reconnected: calls_.on_attached(event); break;
    case EventKind::lost: calls_.on_lost(event); break;
    case EventKind::blocked:
    case EventKind::completed:
    case EventKind::dropped: calls_.on_ended(event); break;
    case EventKind::exited:
      if (event.cause == Cause::killed) on_killed(event.subject);
      break;
    case EventKind::inspected: audit_.on_inspected(event); break;
    case EventKind::audited: audit_.on_audited(event); break;
    case EventKind::run_ended: on_run_ended(event); break;
    case EventKind::started:
    case EventKind::traffic_began:
    case EventKind::traffic_ended:
    case EventKind::fault_began:
    case EventKind::fault_ended: break;
  }
}

void Checker::on_killed(NodeId node) {
  if (node == NodeId::mobiles) calls_.forget_all();
  const CellId cell = cell_of(node);
  if (!network_.contains(cell)) return;
  for (const Place place : channels_.claimed_at(cell)) calls_.excuse(channels_.claim(place), place);
  channels_.clear(cell);
}

void Checker::on_run_ended(const Event& event) {
  calls_.on_run_ended(event);
  if (!audit_.has_taken_place()) verdict_.holes.emplace_back("the run ended before its audit");
}

}  // namespace cellbed
