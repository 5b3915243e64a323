#pragma once

#include <functional>
#include <memory>
#include <utility>

#include "protocol/context.h"
#include "testbed/stages/simulated/simulation.h"

namespace cellbed::test {

/// What is wrong with a broken node.
struct Defect {
  /// Returns false to keep a message from the node.
  std::function<bool(NodeId from, const Message&, Context&)> lets_through = [](auto&&...) {
    return true;
  };

  /// Sees each event that the node records, and may change it or add to it.
  std::function<void(Event&, Context&)> on_event = [](auto&&...) {};

  /// Whether what the node sends as a link comes up is lost.
  bool is_mute_on_reconnect = false;
};

/// One of our nodes, with a defect.
class Saboteur final : public Node {
 public:
  Saboteur(std::unique_ptr<Node> inner, Defect defect)
      : inner_(std::move(inner)), defect_(std::move(defect)) {}

  void step(const Input& input, Actions& actions) override {
    Context context(input.now, actions);
    const auto* received = std::get_if<Received>(&input.what);
    if (received != nullptr && !defect_.lets_through(received->from, received->message, context))
      return;
    const std::size_t first_event = actions.events.size();
    inner_->step(input, actions);
    if (received != nullptr || std::holds_alternative<TimerDue>(input.what))
      tamper(actions.events, first_event, context);

    const auto* link = std::get_if<LinkUp>(&input.what);
    if (defect_.is_mute_on_reconnect && link != nullptr && is_station(link->peer) &&
        input.now.scenario > Time{})
      actions.sends.clear();
  }

  NodeStatus status(Time now) const override { return inner_->status(now); }

 private:
  void tamper(std::vector<Event>& events, std::size_t next, Context& context) const {
    for (const std::size_t end = events.size(); next < end; ++next) {
      Event event = events[next];
      defect_.on_event(event, context);
      events[next] = event;
    }
  }

  std::unique_ptr<Node> inner_;
  Defect defect_;
};

inline Substitute sabotage(NodeId victim, const Defect& defect) {
  return [=](NodeId id, std::unique_ptr<Node> ours) -> std::unique_ptr<Node> {
    if (id != victim) return ours;
    return std::make_unique<Saboteur>(std::move(ours), defect);
  };
}

}  // namespace cellbed::test
