#include "testbed/dashboard/venue.h"

#include <stdexcept>

namespace cellbed {

void tell_the_node(const Action& action, const std::function<Inspector&(NodeId)>& inspector_of) {
  constexpr Duration kPatience = std::chrono::seconds(2);
  using Verb = Steering::Action;
  const auto steer = [&](NodeId node, Verb verb) {
    inspector_of(node).steer({verb, action.cell, action.value}, kPatience);
  };
  switch (action.kind) {
    case Action::Kind::load: return steer(NodeId::mobiles, Verb::set_extra_load);
    case Action::Kind::speed: return steer(NodeId::mobiles, Verb::set_speedup);
    case Action::Kind::end: return steer(NodeId::mobiles, Verb::end_traffic);
    case Action::Kind::cut: return steer(station_of(action.cell), Verb::unplug);
    case Action::Kind::rejoin: return steer(station_of(action.cell), Verb::plug);
    case Action::Kind::kill:
    case Action::Kind::restart: throw std::logic_error("only a launcher can do that");
    case Action::Kind::replan: break;
  }
  Inspector& controller = inspector_of(NodeId::controller);
  const auto reply = controller.ask(PlansRequest{PlansRequest::Action::replan}, kPatience);
  if (!reply || !reply->refusal.empty())
    throw std::runtime_error("the controller has not done it: " +
                             (reply ? reply->refusal : controller.error()));
}

}  // namespace cellbed
