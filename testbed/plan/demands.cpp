#include "testbed/plan/demands.h"

#include <numeric>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/stopwatch.h"
#include "base/text.h"
#include "base/write_file.h"
#include "input/plan_file.h"
#include "planning/separated_plans.h"
#include "testbed/plan/plan_map.h"
#include "testbed/report/page.h"
#include "testbed/run_folder/run_folder.h"

namespace cellbed {

std::string describe_demands(const Network& network) {
  return fmt::format(
      "{} and a demand for {}, with {} and {} above 1", counted(network.size(), "cell"),
      counted(std::accumulate(network.demands.begin(), network.demands.end(), std::uint64_t{0}),
              "carrier"),
      counted(network.conflicts.size(), "conflict"),
      counted(network.separations.size(), "separation"));
}

ExitStatus plan_for_demands(const Invocation& invocation, const LoadedScenario& loaded,
                            const PlanOptions& options) {
  if (!options.harmonise.empty() || (!options.method.empty() && options.method != "best"))
    throw InputError(
        "--harmonise and --method do not apply to a graph's demands; add --blocking to plan for "
        "its loads instead");
  const Network& network = loaded.scenario.network;
  const std::uint64_t at_least = least_span(network, network.demands);
  const auto most = static_cast<std::uint32_t>(
      std::min(limits::kChannels, limits::kCellsTimesChannels / network.size()));
  if (at_least > most)
    loaded.refuse("network", "file",
                  fmt::format("its demands need at least {}, and the limit for this network is {}",
                              counted(at_least, "carrier"), with_commas(most)));
  invocation.tell_notes(loaded.notes);
  invocation.console.catch_interrupts();
  const std::filesystem::path folder = create_run_folder(invocation.out);
  write_scenario(folder, loaded);
  invocation.write_command(folder, "plan",
                           {"--fewest-carriers", "--effort", fmt::format("{}", options.effort)});

  const Stopwatch stopwatch;
  const std::optional<Plan> plan = [&] {
    ProgressLine progress(invocation.console);
    return meet_demands(network, network.demands, at_least, most, options.effort, [&] {
      progress.show(
          [&] { return "narrowing the plan, " + rounded(stopwatch.elapsed()) + " so far"; });
      return !invocation.is_interrupted();
    });
  }();
  if (!plan)
    throw std::runtime_error("no plan was found within the limit of " + counted(most, "carrier"));

  const std::uint32_t found = span_of(*plan);
  const std::string result = fmt::format(
      "{} ({})", counted(found, "carrier"),
      found == at_least ? "the fewest possible" : fmt::format("it takes at least {}", at_least));
  invocation.conclude(folder, "plan",
                      fmt::format("{}\n\nTo meet the demands: {}, found in {}\n",
                                  describe_demands(network), result, rounded(stopwatch.elapsed())),
                      {{"method", "best"},
                       {"carriers_used", found},
                       {"carriers_lower_bound", at_least},
                       {"plans",
                        {{{"blocking", nullptr},
                          {"lower_bound", nullptr},
                          {"changes", 0},
                          {"avoidable_changes", 0},
                          {"carriers", *plan}}}},
                       {"interrupted", invocation.is_interrupted()},
                       {"wall_seconds", to_seconds(stopwatch.elapsed())}});
  write_file(folder / kPlanFile, plan_csv({&*plan, 1}));
  const std::string map = plan_map(network, {{result, *plan}});
  write_file(folder / "plan.svg", map);
  Page page("A plan in " + result,
            describe_demands(network) + ". Point at a cell for its carriers.");
  page.figures({&map, 1});
  page.write_into(folder);
  return kFine;
}

}  // namespace cellbed
