#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "controller/first_plan.h"
#include "model/input/plan_file.h"
#include "model/regions.h"
#include "model/util/text.h"
#include "testbed/cli/commands.h"
#include "testbed/cli/terminal.h"
#include "testbed/harness/plan_day.h"
#include "testbed/report/format.h"
#include "testbed/report/page.h"
#include "testbed/report/plan_report.h"
#include "testbed/report/run_folder.h"

namespace cellbed {
namespace {

constexpr const char* kOldPlanFile = "old-plan.csv";
constexpr double kDefaultTarget = 0.02;

LoadedScenario load_with_method(const Request& request) {
  ScenarioSource source = request.scenario_source();
  if (!request.plan.method.empty())
    source.overrides.push_back({"policy.method=" + request.plan.method, {"--method"}});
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
  explicit Planning(const Request& request)
      : request_(request),
        flags_(request.plan),
        loaded_(load_with_method(request)),
        planner_(scenario_.network),
        search_(PlanRequest::of(scenario_)) {
    search_.last_stage = named<Harmonisation>(flags_.harmonise);
    search_.max_changes = flags_.max_changes;
    if (!flags_.max_changes && !search_.last_stage && !flags_.wants_fewest)
      search_.max_changes = scenario_.policy.trfa.max_changes;
    search_.effort = flags_.effort;
    check_flags();
    if (!flags_.from.empty()) old_ = read_plan_file(flags_.from, scenario_, flags_.from_period);
  }

  ExitStatus run() {
    print_notes(loaded_);
    catch_interrupts();
    const std::filesystem::path folder = create_run_folder(request_.out);
    write_scenario(folder, loaded_);
    if (old_) write_file(folder / kOldPlanFile, plan_csv({&*old_, 1}));
    request_.write_command(folder, "plan", repeating_flags(folder));

    const Stopwatch stopwatch;
    PlanReport report = [&] {
      ProgressLine progress;
      search_.goes_on = [&] {
        progress.show(
            [&] { return fmt::format("{}, {} so far", doing_, rounded(stopwatch.elapsed())); });
        return !is_interrupted();
      };
      const std::optional<double> target =
          flags_.wants_fewest ? std::optional(flags_.target.value_or(kDefaultTarget))
                              : std::nullopt;
      return plan_day(scenario_, planner_, {search_, old_, target}, doing_);
    }();
    report.wall_time = stopwatch.elapsed();
    report.was_interrupted = is_interrupted();

    request_.conclude(folder, "plan", report.to_text(), report.to_json());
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
      fmt::print(stderr, "warning: {}\n", warning);
    return kFine;
  }

 private:
  void check_flags() const {
    if (!scenario_.spectrum.is_shared)
      loaded_.refuse("spectrum", "channels_per_station",
                     "leaves nothing to plan; give spectrum.carriers instead");
    flags_.wants_fewest ? check_method(loaded_, planner_) : check_plannable(loaded_, planner_);
    if (planner_.has_separations() && (search_.max_changes || search_.last_stage))
      throw InputError(
          "--max-changes and --harmonise cannot honour the separations in network.file");
    if (flags_.max_changes && flags_.from.empty() && loads_.size() == 1)
      throw InputError(
          "--max-changes: there is no earlier plan to change; add --from, or give the scenario "
          "periods");
    if (flags_.max_changes && is_the_papers(search_.method))
      throw InputError(
          fmt::format("--max-changes: {} plans afresh, and cannot keep to a limit; use the method "
                      "best or exact",
                      name(search_.method)));
    if (!flags_.wants_fewest) check_harmonisation(planner_, search_);
  }

  std::vector<std::string> repeating_flags(const std::filesystem::path& folder) const {
    std::vector<std::string> words;
    const auto add = [&](const char* flag, const std::string& value) {
      words.insert(words.end(), {flag, value});
    };
    if (old_) add("--from", folder / kOldPlanFile);
    if (!flags_.harmonise.empty()) add("--harmonise", flags_.harmonise);
    if (flags_.max_changes) add("--max-changes", fmt::format("{}", *flags_.max_changes));
    if (flags_.effort != 1) add("--effort", fmt::format("{}", flags_.effort));
    if (flags_.wants_fewest) words.emplace_back("--fewest-carriers");
    if (flags_.target) add("--blocking", fmt::format("{}", *flags_.target));
    return words;
  }

  const Request& request_;
  const PlanFlags& flags_;
  LoadedScenario loaded_;
  const Scenario& scenario_ = loaded_.scenario;
  std::vector<Loads> loads_ = scenario_.traffic.loads();
  Planner planner_;
  PlanRequest search_;
  std::optional<Plan> old_;
  std::string doing_;
};

}  // namespace

ExitStatus plan_command(const Request& request) {
  if (request.plan.wants_fewest && !request.plan.target) {
    if (const auto graph = load_demands(request.scenario_source()))
      return demands_command(request, *graph);
  }
  return Planning(request).run();
}

}  // namespace cellbed
