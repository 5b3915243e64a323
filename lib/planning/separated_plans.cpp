#include "planning/separated_plans.h"

#include <algorithm>
#include <numeric>
#include <queue>

#include "analysis/cliques.h"
#include "planning/order_search.h"

namespace cellbed {
namespace {

// At an effort of 1.
constexpr double kWorkForDemands = 4e9;
constexpr double kWorkForLoads = 5e8;
constexpr double kMostStepsForARequest = 2000;

/// In unserved requests. Warm enough to wander, and to lose one now and then.
constexpr double kDemandTemperature = 0.2;

/// At the start, as a share of the plan's cost for each cell.
constexpr double kLoadTemperature = 0.3;

constexpr int kStepsBetweenLooksAround = 64;

std::uint32_t gap_between(const Network& network, CellId a, CellId b) {
  const auto found =
      std::ranges::lower_bound(network.separations, Separation{std::min(a, b), std::max(a, b)});
  return found != network.separations.end() && found->first == std::min(a, b) &&
                 found->second == std::max(a, b)
             ? found->gap
             : 1;
}

/// The cells that are hardest to serve come first.
std::vector<CellId> by_difficulty(const Network& network, std::span<const std::uint32_t> demands) {
  const Conflicts conflicts(network);
  std::vector<double> difficulty;
  std::vector<CellId> order;
  for (const CellId cell : IdRange<CellId>{network.size()}) {
    const auto crowding = [&](CellId other) {
      return 1.0 * gap_between(network, cell, other) * demands[index_of(other)];
    };
    double& own = difficulty.emplace_back(crowding(cell));
    for (const CellId rival : conflicts.rivals(cell)) own += crowding(rival);
    order.insert(order.end(), demands[index_of(cell)], cell);
  }
  std::ranges::stable_sort(order, std::greater{},
                           [&](CellId cell) { return difficulty[index_of(cell)]; });
  return order;
}

/// Steps for as long as there is budget. `temperature` is given the share that has been used.
/// `is_done` is called after each step that gains.
template <class Temperature, class IsDone>
void anneal(OrderSearch& search, double work, double steps, const GoesOn& goes_on,
            Temperature temperature, IsDone is_done) {
  for (std::uint64_t step = 0;; ++step) {
    const double used = std::max(search.work() / work, static_cast<double>(step) / steps);
    if (used >= 1 || (step % kStepsBetweenLooksAround == 0 && !goes_on())) return;
    const double before = search.loss();
    search.step(temperature(used));
    if (search.loss() < before && is_done()) return;
  }
}

}  // namespace

std::uint32_t span_of(const Plan& plan) {
  Carrier highest{};
  for (const std::vector<Carrier>& own : plan)
    highest = std::max(highest, own.empty() ? Carrier::none : own.back());
  return number(highest);
}

/// In a clique every request needs a carrier of its own. If one member keeps g from all the others
/// and 2g - 1 within itself, each of its carriers also empties g - 1 on either side.
std::uint64_t least_span(const Network& network, std::span<const std::uint32_t> demands) {
  std::uint64_t least = 0;
  for (const Clique& clique : covering_cliques(Conflicts(network))) {
    std::uint64_t all = 0;
    for (const CellId cell : clique) all += demands[index_of(cell)];
    least = std::max(least, all);
    for (const CellId cell : clique) {
      const std::uint64_t own = demands[index_of(cell)];
      if (own == 0) continue;
      const std::uint32_t own_gap = gap_between(network, cell, cell);
      std::uint32_t gap = (own_gap + 1) / 2;
      for (const CellId other : clique)
        gap = other == cell ? gap : std::min(gap, gap_between(network, cell, other));
      least = std::max({least, (own - 1) * own_gap + 1, all + (own - 1) * 2 * (gap - 1)});
    }
  }
  return least;
}

std::optional<Plan> meet_demands(const Network& network, std::span<const std::uint32_t> demands,
                                 std::uint64_t good_enough, std::uint32_t most, double effort,
                                 const GoesOn& goes_on) {
  OrderSearch::Worths worths;
  for (const std::uint32_t demand : demands) worths.emplace_back(demand, 1);
  OrderSearch search(network, std::move(worths), by_difficulty(network, demands), most);
  std::optional<Plan> best;
  // Whenever all are served, it tries with one carrier less.
  const auto tighten = [&] {
    while (search.loss() == 0) {
      best = search.plan();
      if (span_of(*best) <= std::max<std::uint64_t>(1, good_enough)) return true;
      search.set_carriers(span_of(*best) - 1);
    }
    return false;
  };
  if (!tighten()) {
    anneal(
        search, effort * kWorkForDemands,
        effort * kMostStepsForARequest * std::accumulate(demands.begin(), demands.end(), 0.0),
        goes_on, [](double /*used*/) { return kDemandTemperature; }, tighten);
  }
  return best;
}

Plan plan_with_separations(const Network& network, const PlanningProblem& problem,
                           double good_enough, double effort, const GoesOn& goes_on) {
  // Each cell asks for as many as it could hold alone, and the greatest gains are served first.
  OrderSearch::Worths worths(network.size());
  std::vector<std::pair<double, CellId>> requests;
  for (const CellId cell : problem.cells()) {
    const std::size_t most = (problem.carriers() - 1) / gap_between(network, cell, cell) + 1;
    for (std::size_t count = 0; count < most && problem.gain(cell, count) > 1e-12; ++count)
      requests.emplace_back(-worths[index_of(cell)].emplace_back(problem.gain(cell, count)), cell);
  }
  std::ranges::sort(requests);
  std::vector<CellId> order;
  order.reserve(requests.size());
  for (const auto& [gain, cell] : requests) order.push_back(cell);

  OrderSearch search(network, std::move(worths), std::move(order), problem.carriers());
  Plan best = search.plan();
  double least_loss = search.loss();
  const auto is_done = [&] {
    if (search.loss() < least_loss) {
      least_loss = search.loss();
      best = search.plan();
    }
    return least_loss == 0 || problem.cost(best) <= good_enough;
  };
  if (!is_done()) {
    anneal(
        search, effort * kWorkForLoads,
        effort * kMostStepsForARequest * static_cast<double>(requests.size()), goes_on,
        [&](double used) {
          return kLoadTemperature * std::pow(1 - used, 3) * least_loss /
                 static_cast<double>(network.size());
        },
        is_done);
  }
  return best;
}

}  // namespace cellbed
