// `cellbed status` and `cellbed finish`.

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "runtime/live/inspector.h"
#include "testbed/cli/commands.h"
#include "testbed/report/status_report.h"

namespace cellbed {
namespace {

constexpr Duration kPatience = std::chrono::seconds(3);

NodeStatus status_at(Inspector& inspector) {
  std::optional<NodeStatus> status = inspector.inspect(kPatience);
  if (!status)
    throw std::runtime_error(
        fmt::format("no node answers at {}: {}", inspector.address(), inspector.error()));
  return std::move(*status);
}

}  // namespace

ExitStatus status_command(const Request& request) {
  Inspector inspector = request.inspector();
  const NodeStatus status = status_at(inspector);
  request.print(status_text(status), status_json(status));
  return status.is_ready || !request.needs_ready ? kFine : kNotCarriedOut;
}

ExitStatus finish_command(const Request& request) {
  Inspector mobiles = request.inspector();
  const NodeStatus status = status_at(mobiles);
  if (status.node != NodeId::mobiles)
    throw InputError(fmt::format("{} is {}, not the mobiles", request.target, name(status.node)));
  mobiles.steer({Steering::Action::end_traffic}, kPatience);
  request.print(fmt::format("Traffic is ending: {}\n", status.summary), status_json(status));
  return kFine;
}

}  // namespace cellbed
