#include "testbed/plan/plan.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/stopwatch.h"
#include "base/text.h"
#include "base/write_file.h"
#include "input/plan_file.h"
#include "model/regions.h"
#include "planning/first_plan.h"
#include "testbed/plan/demands.h"
#include "testbed/plan/plan_day.h"
#include "testbed/plan/plan_report.h"
#include "testbed/render/format.h"
#include "testbed/report/page.h"
#include "testbed/run_folder/run_folder.h"

namespace cellbed {
namespace {

constexpr const char* kOldPlanFile = "old-plan.csv";
constexpr double kDefaultTarget = 0.02;

LoadedScenario load_with_method(ScenarioSource source, const PlanOptions& options) {
  if (!options.method.empty())
    source.overrides.push_back({"policy.method=" + options.method, {"--method"}});
  LoadedScenario loaded = load_scenario(source);
  Spectrum& spectrum = loaded.scenario.spectrum;
  if (spectrum.has_regions) {
    spectrum = {spectrum.carriers, spectrum.channels_per_carrier};
    loaded.notes.emplace_back("these plans are for whole cells, with no regard to their zones");
  } else if (spectrum.inner_carriers > 0) {
    loaded.scenario = shared_layer(loaded.scenario);
    loaded.notes.emplace_back("these plans and loads are of the outer channels alone");
  }
  return loaded;
}

class Planning {
 public:
  Planning(const Invocation& invocation, const ScenarioSource& source, const PlanOptions& options)
      : invocation_(invocation),
        options_(options),
        loaded_(load_with_method(source, options)),
        planner_(scenario_.network),
        search_(PlanRequest::of(scenario_)) {
    search_.last_stage = named<Harmonisation>(options_.harmonise);
    search_.max_changes = options_.max_changes;
    if (!options_.max_changes && !search_.last_stage && !options_.wants_fewest)
      search_.max_changes = scenario_.policy.trfa.max_changes;
    search_.effort = options_.effort;
    check_flags();
    if (!options_.from.empty())
      old_ = read_plan_file(options_.from, scenario_, options_.from_period);
  }

  ExitStatus run() {
    invocation_.tell_notes(loaded_.notes);
    invocation_.console.catch_interrupts();
    const std::filesystem::path folder = create_run_folder(invocation_.out);
    write_scenario(folder, loaded_);
    if (old_) write_file(folder / kOldPlanFile, plan_csv({&*old_, 1}));
    invocation_.write_command(folder, "plan", repeating_flags(folder));

    const Stopwatch stopwatch;
    PlanReport report = [&] {
      ProgressLine progress(invocation_.console);
      search_.goes_on = [&] {
        progress.show(
            [&] { return fmt::format("{}, {} so far", doing_, rounded(stopwatch.elapsed())); });
        return !invocation_.is_interrupted();
      };
      const std::optional<double> target =
          options_.wants_fewest ? std::optional(options_.target.value_or(kDefaultTarget))
                                : std::nullopt;
      return plan_day(scenario_, planner_, {search_, old_, target}, doing_);
    }();
    report.wall_time = stopwatch.elapsed();
    report.was_interrupted = invocation_.is_interrupted();

    invocation_.conclude(folder, "plan", report.to_text(), report.to_json());
    write_file(folder / kPlanFile, plan_csv(report.plans()));
    const std::string map = report.to_svg();
    write_file(folder / "plan.svg", map);
    Page page("Frequency plans for " + counted(scenario_.network.size(), "cell"),
              "Each cell shows how many carriers it has. Point at one for their numbers.");
    page.figures({&map, 1});
    page.heading("The plans");
    page.listing(report.to_text());
    for (const std::string& warning : report.warnings()) page.paragraph("Warning: " + warning);
    page.write_into(folder);
    for (const std::string& warning : report.warnings())
      invocation_.console.tell(fmt::format("warning: {}", warning));
    return kFine;
  }

 private:
  void check_flags() const {
    if (!scenario_.spectrum.is_shared)
      loaded_.refuse("spectrum", "channels_per_station",
                     "leaves nothing to plan; give spectrum.carriers instead");
    options_.wants_fewest ? check_method(loaded_, planner_) : check_plannable(loaded_, planner_);
    if (planner_.has_separations() && (search_.max_changes || search_.last_stage))
      throw InputError(
          "--max-changes and --harmonise cannot honour the separations in network.file");
    if (options_.max_changes && options_.from.empty() && loads_.size() == 1)
      throw InputError(
          "--max-changes: there is no earlier plan to change; add --from, or give the scenario "
          "periods");
    if (options_.max_changes && is_the_papers(search_.method))
      throw InputError(
          fmt::format("--max-changes: {} plans afresh, and cannot keep to a limit; use the method "
                      "best or exact",
                      name(search_.method)));
    if (!options_.wants_fewest) check_harmonisation(planner_, search_);
  }

  std::vector<std::string> repeating_flags(const std::filesystem::path& folder) const {
    std::vector<std::string> words;
    const auto add = [&](const char* flag, const std::string& value) {
      words.insert(words.end(), {flag, value});
    };
    if (old_) add("--from", folder / kOldPlanFile);
    if (!options_.harmonise.empty()) add("--harmonise", options_.harmonise);
    if (options_.max_changes) add("--max-changes", fmt::format("{}", *options_.max_changes));
    if (options_.effort != 1) add("--effort", fmt::format("{}", options_.effort));
    if (options_.wants_fewest) words.emplace_back("--fewest-carriers");
    if (options_.target) add("--blocking", fmt::format("{}", *options_.target));
    return words;
  }

  const Invocation& invocation_;
  const PlanOptions& options_;
  LoadedScenario loaded_;
  const Scenario& scenario_ = loaded_.scenario;
  std::vector<Loads> loads_ = scenario_.traffic.loads();
  Planner planner_;
  PlanRequest search_;
  std::optional<Plan> old_;
  std::string doing_;
};

}  // namespace

ExitStatus plan_scenario(const Invocation& invocation, const ScenarioSource& source,
                         const PlanOptions& options) {
  if (options.wants_fewest && !options.target) {
    if (const auto graph = load_demands(source))
      return plan_for_demands(invocation, *graph, options);
  }
  return Planning(invocation, source, options).run();
}

}  // namespace cellbed
