#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "controller/first_plan.h"
#include "model/util/text.h"
#include "testbed/cli/commands.h"
#include "testbed/observer/history_reader.h"
#include "testbed/report/run_folder.h"
#include "testbed/report/summary.h"
#include "testbed/run/simulation.h"

namespace cellbed {
namespace {

namespace fs = std::filesystem;

/// A simulated run stores no history, since its seed gives the same one again.
Outcome replay(LoadedScenario loaded, Json& summary) {
  if (summary["interrupted"] == true && summary["offered"].is_number_unsigned()) {
    loaded.scenario.run.calls = std::max<std::uint64_t>(1, summary["offered"]);
  }
  Outcome outcome = simulate(loaded.scenario, make_first_plan(loaded));
  if (summary["digest"] != to_hex(outcome.figures.digest)) {
    outcome.verdict = {.holes = {"simulating the scenario again does not give the run in the "
                                 "summary, which was cut short, "
                                 "or made from another scenario or by another version of cellbed"}};
  }
  return outcome;
}

Outcome reread(const fs::path& folder, const Scenario& scenario, Json& summary) {
  Outcome outcome = check_history(
      folder, scenario, fs::exists(folder / kAddressFile) ? Faults::unrecorded : Faults::recorded);
  if (outcome.verdict.holes.empty() && summary.contains("digest") &&
      summary["digest"] != to_hex(outcome.figures.digest)) {
    outcome.verdict.holes.emplace_back(
        "the history's calls are not those of the run in the summary");
  }
  return outcome;
}

}  // namespace

ExitStatus check_command(const Request& request) {
  const fs::path folder = request.target;
  if (!fs::exists(folder)) throw InputError(folder.string() + " does not exist");
  if (!fs::exists(folder / kScenarioFile)) {
    throw InputError(
        fmt::format("{} is not a run folder: it has no {}", folder.string(), kScenarioFile));
  }
  Json summary = read_summary(folder);
  if (summary.contains("command") && !summary.contains("runtime")) {
    throw InputError(fmt::format(
        "{} is the folder of a {}, and has no history of its own; check the folder of one run",
        folder.string(), summary.value("command", "")));
  }
  const LoadedScenario loaded = load_scenario(
      ScenarioSource::from_file(folder / kScenarioFile, set_flags(request.assignments)));
  const bool was_simulated = summary["runtime"] == name(Runtime::simulated);
  const Outcome outcome =
      was_simulated ? replay(loaded, summary) : reread(folder, loaded.scenario, summary);

  // A verdict under another scenario is not the run's own, and stays out of its folder.
  const bool needs_new_folder =
      !outcome.verdict.violations.empty() && !(request.out.empty() && request.assignments.empty());
  const fs::path diagrams = needs_new_folder ? create_run_folder(request.out) : folder;
  Json json{{"offered", outcome.figures.offered}, {"digest", to_hex(outcome.figures.digest)}};
  add_fields(outcome.verdict, json);
  request.print(fmt::format("{}: {} {}\nRules: {}\n{}", describe(loaded.scenario),
                            counted(number(outcome.figures.last_call), "call"),
                            was_simulated ? "simulated again" : "read from the history",
                            headline(outcome.verdict), details(outcome.verdict, diagrams)),
                json);
  write_diagrams(outcome.verdict, diagrams);
  return outcome.verdict.exit_status();
}

}  // namespace cellbed
