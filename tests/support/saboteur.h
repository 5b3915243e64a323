#pragma once

#include <functional>
#include <memory>
#include <utility>

#include "testbed/run/simulation.h"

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

  void start(std::span<const Message> stored, Context& context) override {
    inner_->start(stored, context);
  }
  void stop(Context& context) override { inner_->stop(context); }
  void on_link_down(NodeId peer, Context& context) override { inner_->on_link_down(peer, context); }
  void on_job_done(Context& context) override { inner_->on_job_done(context); }
  SteerReply steer(const Steering& steering, Context& context) override {
    return inner_->steer(steering, context);
  }
  NodeStatus status(Time now) const override { return inner_->status(now); }

  void on_message(NodeId from, const Message& message, Context& context) override {
    if (!defect_.lets_through(from, message, context)) return;
    tamper(context, [&] { inner_->on_message(from, message, context); });
  }

  void on_timer(Clock clock, Context& context) override {
    tamper(context, [&] { inner_->on_timer(clock, context); });
  }

  void on_link_up(NodeId peer, Context& context) override {
    Outbox& messages = context.effects().messages;
    const auto first_new = messages.end();
    inner_->on_link_up(peer, context);
    if (defect_.is_mute_on_reconnect && is_station(peer) && context.now(Clock::scenario) > Time{})
      messages.erase_from(first_new);
  }

 private:
  void tamper(Context& context, const std::function<void()>& turn) {
    Tray<Event>& events = context.effects().events;
    std::size_t next = events.size();
    turn();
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
