// `cellbed run` and `cellbed sim`.

#include <algorithm>
#include <future>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "controller/first_plan.h"
#include "model/util/text.h"
#include "testbed/cli/commands.h"
#include "testbed/cli/huge_pages.h"
#include "testbed/cli/terminal.h"
#include "testbed/launcher/live_run.h"
#include "testbed/report/format.h"
#include "testbed/report/run_folder.h"
#include "testbed/report/run_report.h"
#include "testbed/run/simulation.h"

namespace cellbed {
namespace {

constexpr std::size_t kCellsForSmallPages = 1000;
constexpr std::size_t kHeapForACell = 48 << 10;

std::string describe_progress(const Scenario& scenario, const Observer& observer) {
  const Figures& figures = observer.statistics.counts();
  if (figures.last_call == CallId::none)
    return "starting " + counted(scenario.network.size(), "station");

  const RunSettings& run = scenario.run;
  double done = run.duration ? to_seconds(figures.scenario_time) / to_seconds(*run.duration) : 0;
  if (run.calls)
    done = std::max(done, static_cast<double>(number(figures.last_call)) /
                              static_cast<double>(*run.calls + run.warmup_calls));
  std::string text = fmt::format("{:3.0f} %  ", 100 * std::min(done, 1.0));
  text += figures.offered == 0 ? "warming up"
                               : fmt::format("{}, {} blocked", counted(figures.offered, "call"),
                                             percent(figures.blocking()));
  const std::vector<Violation>& violations = observer.checker.verdict().violations;
  return violations.empty() ? text
                            : fmt::format("{}; BROKE {}", text, headline(violations.front()));
}

ExitStatus run_once(const Request& request, Runtime runtime) {
  const bool is_live = runtime != Runtime::simulated;
  const LoadedScenario loaded = load_scenario(request.scenario_source());
  const Scenario& scenario = loaded.scenario;
  if (is_live) check_can_run_live(loaded, request.live);
  const Plan plan = make_first_plan(loaded);
  print_notes(loaded);
  catch_interrupts();
  const std::filesystem::path folder = create_run_folder(request.out);
  write_scenario(folder, loaded);
  const char* verb = is_live ? "run" : "sim";
  request.write_command(folder, verb, request.live_flags());

  LiveOptions live = request.live;
  live.on_dashboard_up = [](const std::string& url) { fmt::print(stderr, "Dashboard: {}\n", url); };
  if (scenario.policy.plan == PlanPolicy::trfa) {
    live.on_controller_up = [&](const std::string& address) {
      fmt::print(stderr, "To see or change the plans: {} plans {}\n", request.program, address);
    };
  }

  // A simulation of thousands of cells would otherwise miss the TLB at most messages.
  if (const std::size_t cells = scenario.network.size(); cells > kCellsForSmallPages)
    prefer_huge_pages(cells * kHeapForACell);

  // A live run needs every core, and a simulation can spare one.
  using std::launch;
  auto bound = std::async(is_live ? launch::deferred : launch::async | launch::deferred,
                          [&] { return lower_bound_of(scenario); });
  Summary summary{.scenario = scenario, .runtime = runtime, .lower_bound = {}};
  const Stopwatch stopwatch;
  {
    ProgressLine progress;
    const Watcher watcher = [&](const Observer& observer) {
      progress.show([&] { return describe_progress(scenario, observer); });
      summary.was_interrupted = is_interrupted();
      return !summary.was_interrupted;
    };
    summary.outcome = is_live ? run_live(scenario, plan, folder, live, watcher)
                              : simulate(scenario, plan, watcher);
  }
  summary.wall_time = stopwatch.elapsed();
  summary.lower_bound = bound.get();
  summary.actions = read_actions(folder, scenario.network);

  const Verdict& verdict = summary.outcome.verdict;
  request.conclude(folder, verb, summary.to_text() + details(verdict, folder), summary.to_json());
  write_run_reports(summary, plan, folder);
  if (const auto warning = summary.warning()) fmt::print(stderr, "warning: {}\n", *warning);
  return verdict.exit_status();
}

}  // namespace

ExitStatus run_command(const Request& request) {
  return run_once(request, request.live.is_lockstep ? Runtime::lockstep : Runtime::live);
}

ExitStatus sim_command(const Request& request) { return run_once(request, Runtime::simulated); }

}  // namespace cellbed
