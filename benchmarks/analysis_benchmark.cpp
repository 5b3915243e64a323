// How long the bounds take. docs/results/bounds.md has the results.

#include <benchmark/benchmark.h>
#include <cellbed/bounds.h>
#include <cellbed/infinite_networks.h>

#include "benchmarks/sites.h"
#include "testbed/analyze/lower_bound.h"

namespace cellbed {
namespace {

void erlang_bound_of_2000_sites(benchmark::State& state) {
  const LossNetwork network = loss_network_of(two_thousand_sites()).value();
  while (state.KeepRunning()) state.counters["bound"] = erlang_bound(clique_pools(network));
}

void stated_bound_of_2000_sites(benchmark::State& state, const char* policy) {
  Scenario scenario = two_thousand_sites();
  scenario.traffic.periods.clear();
  scenario.policy.station = find_station_policy(policy);
  while (state.KeepRunning())
    state.counters["bound"] = lower_bound_of(scenario).blocking.value_or(-1);
}

/// Both bounds and the optimum.
void finite_example(benchmark::State& state, const LossNetwork& network) {
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(erlang_bound(clique_pools(network)));
    benchmark::DoNotOptimize(optimal_blocking(network));
    state.counters["bound"] = reward_bound(clique_pools(network)).blocking;
  }
}

void infinite_example(benchmark::State& state, const InfiniteNetwork& network, std::size_t cells) {
  while (state.KeepRunning()) state.counters["bound"] = reward_bound(network, cells).blocking;
}

constexpr auto kMilliseconds = benchmark::kMillisecond;
BENCHMARK(erlang_bound_of_2000_sites)->Unit(kMilliseconds);
BENCHMARK_CAPTURE(stated_bound_of_2000_sites, nearest, "nearest")->Unit(kMilliseconds);
BENCHMARK_CAPTURE(stated_bound_of_2000_sites, en, "en")->Unit(kMilliseconds);
BENCHMARK_CAPTURE(finite_example, three_cells, {{4, 5, 6}, {{0, 1}, {1, 2}}, 10})
    ->Unit(kMilliseconds);
BENCHMARK_CAPTURE(finite_example, four_cells,
                  {{5, 3, 5, 7}, {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}}, 15})
    ->Unit(kMilliseconds);
BENCHMARK_CAPTURE(infinite_example, strip_4, {Lattice::strip, 5, 10}, 4)->Unit(kMilliseconds);
BENCHMARK_CAPTURE(infinite_example, varying_strip_3, {Lattice::strip, 5, 10, 0.3}, 3)
    ->Unit(kMilliseconds);
BENCHMARK_CAPTURE(infinite_example, grid_4, {Lattice::hexagonal, 5, 15}, 4)->Unit(kMilliseconds);
BENCHMARK_CAPTURE(infinite_example, varying_grid_4, {Lattice::hexagonal, 5, 15, 0.3}, 4)
    ->Unit(kMilliseconds);
BENCHMARK_CAPTURE(infinite_example, grid_7, {Lattice::hexagonal, 1.5, 6}, 7)->Unit(kMilliseconds);

}  // namespace
}  // namespace cellbed
