#include "runtime/driver.h"

#include <utility>

#include "base/invariant.h"

namespace cellbed {

void Driver::carry_out(NodeId id, const Input& input) {
  invariant(!std::exchange(is_carrying_out_, true), "no step begins inside another");
  for (Record& record : actions_.writes) surroundings_.keep(id, std::move(record));
  actions_.writes.clear();
  if (!actions_.events.empty()) log_events(id, input);
  if (!actions_.sends.empty()) {
    sent_since_event_ += actions_.sends.size();
    surroundings_.send(id, actions_.sends);
    actions_.sends.clear();
  }
  for (const Dial& dial : actions_.dials) surroundings_.dial(id, dial);
  actions_.dials.clear();
  for (const SetTimer& timer : actions_.timers) surroundings_.set_timer(id, timer);
  actions_.timers.clear();
  if (actions_.job) surroundings_.start_job(id, std::exchange(actions_.job, nullptr));
  if (actions_.reply) surroundings_.reply(id, *std::exchange(actions_.reply, std::nullopt));
  if (actions_.exit) surroundings_.exit(id, *std::exchange(actions_.exit, std::nullopt));
  is_carrying_out_ = false;
}

void Driver::log_alone(Event event, NodeId id, const Now& now) {
  stamp(event, id, now);
  surroundings_.log({&event, 1});
}

void Driver::log_events(NodeId id, const Input& input) {
  const auto* received = std::get_if<Received>(&input.what);
  for (Event& event : actions_.events) {
    stamp(event, id, input.now);
    if (received == nullptr) continue;
    event.from = received->from;
    event.message = type_of(received->message);
  }
  surroundings_.log(actions_.events);
  actions_.events.clear();
}

void Driver::stamp(Event& event, NodeId id, const Now& now) {
  event.node = id;
  event.sent = std::exchange(sent_since_event_, 0);
  event.time = now.scenario;
  event.clock = now.protocol;
}

}  // namespace cellbed
