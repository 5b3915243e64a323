// How long the planner takes. docs/results/planning.md has the results.

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include "benchmarks/sites.h"
#include "input/scenario_reader.h"
#include "planning/planner.h"

namespace cellbed {
namespace {

void count(const PlanResult& result, benchmark::State& state) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["blocking"] = result.blocking;
  state.counters["bound"] = result.lower_bound;
  state.counters["peak_bytes"] = 1024.0 * static_cast<double>(usage.ru_maxrss);
}

/// The first period is planned afresh, and the second from the first.
void time_period(const Scenario& scenario, std::size_t period, benchmark::State& state) {
  const std::vector<Loads> loads = scenario.traffic.loads();
  const PlanRequest request = PlanRequest::of(scenario);
  const Plan old = period == 0 ? Plan{} : Planner(scenario.network).plan(loads[0], request).plan;
  while (state.KeepRunning()) {
    const Planner planner(scenario.network);
    count(
        period == 0 ? planner.plan(loads[0], request) : planner.replan(loads[period], old, request),
        state);
  }
}

void plan_49_cells(benchmark::State& state) {
  time_period(
      load_scenario(ScenarioSource::from_file(SCENARIO_FOLDER "edge-to-centre-7x7.yaml")).scenario,
      state.range(0) - 1, state);
}

void plan_2000_sites(benchmark::State& state) {
  time_period(two_thousand_sites(), state.range(0) - 1, state);
}

BENCHMARK(plan_49_cells)
    ->ArgName("period")
    ->DenseRange(1, 2)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);
BENCHMARK(plan_2000_sites)
    ->ArgName("period")
    ->DenseRange(1, 2)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace cellbed
