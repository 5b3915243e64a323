// How long the packing policies take to decide. docs/results/packing.md has the results.

#include <algorithm>
#include <numeric>

#include <benchmark/benchmark.h>

#include "benchmarks/offline_traffic.h"

namespace cellbed {
namespace {

constexpr int kCalls = 50'000;

void decide(benchmark::State& state, const std::string& channels, const std::string& size) {
  const LoadedScenario loaded = load_scenario(ScenarioSource::from_file(
      SCENARIO_FOLDER "packing.yaml",
      set_flags({"policy.channels=" + channels, "network.size=" + size})));
  OfflineTraffic traffic(loaded);
  while (traffic.tally.offered < loaded.scenario.run.warmup_calls) traffic.offer_next();
  traffic.tally = {};
  while (state.KeepRunning()) traffic.offer_next();

  std::vector<double>& seconds = traffic.tally.decision_seconds;
  std::ranges::sort(seconds);
  const double total = std::accumulate(seconds.begin(), seconds.end(), 0.0);
  state.counters["mean_seconds"] = total / static_cast<double>(seconds.size());
  state.counters["p99_seconds"] = seconds[seconds.size() * 99 / 100];
  const auto per_call = [&](const char* name, auto count) {
    state.counters[name] = {static_cast<double>(count), benchmark::Counter::kAvgIterations};
  };
  per_call("decisions", seconds.size());
  per_call("blocked", traffic.tally.blocked);
  per_call("undecided", traffic.tally.undecided);
  per_call("moves", traffic.tally.moves);
}

BENCHMARK_CAPTURE(decide, pack_49_cells, "pack", "[7, 7]")->Iterations(kCalls);
BENCHMARK_CAPTURE(decide, pack_484_cells, "pack", "[22, 22]")->Iterations(kCalls);
BENCHMARK_CAPTURE(decide, mpa_49_cells, "mpa", "[7, 7]")->Iterations(kCalls);
BENCHMARK_CAPTURE(decide, mpa_484_cells, "mpa", "[22, 22]")->Iterations(kCalls);

}  // namespace
}  // namespace cellbed
