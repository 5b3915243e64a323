#include "testbed/observer/witness.h"

#include <algorithm>

namespace cellbed {
namespace {

constexpr std::size_t kMostEvidence = 12;

bool bears_on(const Event& event, const Violation& violation) {
  const auto involves = [&](CellId cell) { return std::ranges::count(violation.cells, cell) > 0; };
  switch (event.kind) {
    case EventKind::inspected: return involves(cell_of(event.subject)) && involves(event.cell);
    case EventKind::exited:
      // A kill matters once the calls have begun. With no calls, it may be all there is to show.
      return event.cause == Cause::killed &&
             (involves(cell_of(event.subject)) || event.subject == NodeId::mobiles) &&
             (violation.calls.empty() || !violation.evidence.empty());
    default: return std::ranges::count(violation.calls, event.call) > 0;
  }
}

}  // namespace

Witness::Witness(Verdict& verdict) {
  for (Violation& violation : verdict.violations) open_.push_back(&violation);
}

EventSink Witness::sink() {
  return [this](std::span<const Event> events) {
    for (const Event& event : events) observe(event);
  };
}

void Witness::observe(const Event& event) {
  for (Violation* violation : open_) {
    if (event != violation->event && !bears_on(event, *violation)) continue;
    std::vector<Event>& evidence = violation->evidence;
    if (evidence.size() == kMostEvidence) evidence.erase(evidence.begin());
    evidence.push_back(event);
  }
  std::erase_if(open_, [&](const Violation* violation) { return event == violation->event; });
}

}  // namespace cellbed
