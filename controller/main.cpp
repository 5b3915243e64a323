#include "controller/controller.h"
#include "controller/equal_plan.h"
#include "model/input/text_file.h"
#include "runtime/live/daemon.h"

int main(int argc, char** argv) {
  using namespace cellbed;
  return run_daemon(Role::controller, argc, argv, [](const DaemonOptions& options) {
    const LoadedScenario loaded = load_scenario(options.scenario);
    const Plan plan = make_equal_plan(loaded).carriers;
    const Routes routes = options.routes.empty()
                              ? Routes{}
                              : parse_routes(read_text_file(options.routes), options.routes);
    host_node(options.host, [&](const std::string& /*address*/) {
      return std::make_unique<Controller>(loaded.scenario, plan, routes);
    });
  });
}
