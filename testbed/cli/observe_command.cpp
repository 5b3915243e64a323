// `cellbed observe`: the observer of a deployment.

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include "controller/first_plan.h"
#include "model/input/plan_file.h"
#include "model/input/text_file.h"
#include "testbed/cli/commands.h"
#include "testbed/cli/terminal.h"
#include "testbed/deployed/address_list.h"
#include "testbed/deployed/deployed_stage.h"
#include "testbed/report/folder_lock.h"
#include "testbed/report/run_folder.h"
#include "testbed/report/run_report.h"

namespace cellbed {
namespace {

namespace fs = std::filesystem;

/// An observer that is started again carries on in its folder.
fs::path open_folder(const Request& request, const LoadedScenario& loaded) {
  fs::path folder = request.out;
  if (!folder.empty() && fs::exists(folder / kAddressFile) && fs::exists(folder / kScenarioFile)) {
    const auto is_the_same = [&](const auto& file) {
      return fs::exists(folder / file.first) && read_text_file(folder / file.first) == file.second;
    };
    if (!std::ranges::all_of(scenario_files(loaded), is_the_same))
      throw InputError(fmt::format(
          "--out: {} holds the run of another scenario; name a new folder, or remove it first",
          request.out));
    return folder;
  }
  folder = create_run_folder(request.out);
  write_scenario(folder, loaded);
  request.write_command(folder, "run", {});
  fs::copy_file(request.observe.nodes, folder / kAddressFile);
  return folder;
}

void conclude(const Request& request, const Scenario& scenario, const Plan& plan,
              const fs::path& folder) {
  Summary summary{scenario, Runtime::deployed, check_history(folder, scenario, Faults::unrecorded)};
  summary.wall_time = summary.outcome.figures.measured_for;
  const Figures& figures = summary.outcome.figures;
  summary.was_interrupted =
      figures.traffic_ended_at < scenario.run.duration.value_or(kNever) &&
      (!scenario.run.calls ||
       number(figures.last_call) < *scenario.run.calls + scenario.run.warmup_calls);
  summary.actions = read_actions(folder, scenario.network);
  write_run_reports(summary, plan, folder);
  request.conclude(folder, "observe", summary.to_text() + details(summary.outcome.verdict, folder),
                   summary.to_json());
  std::fflush(stdout);
}

}  // namespace

ExitStatus observe_command(const Request& request) {
  const ObserveFlags& flags = request.observe;
  LoadedScenario loaded = load_scenario(request.scenario_source());
  loaded.refuse_ideal("only cellbed sim runs it");
  loaded.scenario.faults.clear();
  const Scenario& scenario = loaded.scenario;
  const Plan plan =
      flags.plan.empty() ? make_first_plan(loaded) : read_plan_file(flags.plan, scenario, 1);
  const Tls tls = request.credentials();
  check_exposure(flags.metrics, tls, flags.is_insecure);
  const Addresses nodes = read_address_list(flags.nodes, scenario.network.size());
  catch_interrupts();
  const fs::path folder = open_folder(request, loaded);
  const FolderLock lock(folder);

  spdlog::set_default_logger(spdlog::stderr_color_mt(kObserver));
  spdlog::set_level(spdlog::level::info);
  DeployedStage stage(scenario, plan, {folder, nodes, tls, request.live.dashboard},
                      [] { return !is_interrupted(); });
  std::optional<HttpServer> metrics;
  if (!flags.metrics.empty())
    metrics.emplace(flags.metrics, tls, metrics_handler(stage.dashboard().metrics()));
  spdlog::info("Dashboard: {}", stage.dashboard().url());
  try {
    if (!stage.is_over()) perform(scenario, stage);
    conclude(request, scenario, plan, folder);
    while (flags.stays) stage.tick();
  } catch (const DeployedStage::Interrupted&) {
    spdlog::info("stopped; start it again with --out {} to carry on", folder.string());
    return kFine;
  }
  Json summary = read_summary(folder);
  return summary["verdict"] == "valid"    ? kFine
         : summary["verdict"] == "broken" ? kRuleBroken
                                          : kNotCarriedOut;
}

}  // namespace cellbed
