// The bounds of <cellbed/bounds.h> that rest on pools.

#include <algorithm>
#include <limits>
#include <optional>

#include <cellbed/bounds.h>
#include <cellbed/erlang.h>
#include <fmt/core.h>

#include "analysis/budget.h"
#include "analysis/cliques.h"
#include "analysis/linear_program.h"
#include "analysis/reward_split.h"
#include "base/text.h"

namespace cellbed {
namespace {

// At an effort of 1.
constexpr double kMostSimplexSteps = 6e9;  ///< Iterations times the program's size.
constexpr double kMostLinkSteps = 1e8;     ///< Rounds times the pools' channels and streams.
constexpr double kMostLinkRounds = 2000;
constexpr double kLeastShareOfARound = 0.25;  ///< One round is worth going over the budget for.

struct PoolWeights {
  std::vector<double> of_pools;
  double lost_erlangs = 0;
};

double size_of(const PooledTraffic& traffic) {
  std::size_t size = traffic.erlangs.size();
  for (const PooledTraffic::Pool& pool : traffic.pools) {
    if (std::ranges::any_of(pool.streams,
                            [&](std::size_t stream) { return stream >= traffic.erlangs.size(); }))
      throw std::invalid_argument("a pool has a stream that does not exist");
    size += pool.streams.size();
  }
  return static_cast<double>(size);
}

/// What the weights prove, whatever the solver's rounding.
double lost_by(const std::vector<double>& weights, const std::vector<double>& losses,
               const PooledTraffic& traffic) {
  double lost = 0;
  std::vector<double> sums(traffic.erlangs.size());
  for (std::size_t p = 0; p < losses.size(); ++p) {
    lost += weights[p] * losses[p];
    for (const std::size_t stream : traffic.pools[p].streams) sums[stream] += weights[p];
  }
  double counted_twice = 0;
  for (std::size_t i = 0; i < sums.size(); ++i)
    counted_twice += traffic.erlangs[i] * std::max(0.0, sums[i] - 1);
  return std::max(lost - counted_twice, lost / std::max(1.0, std::ranges::max(sums)));
}

/// The dual of the paper's (2) to (4). Empty if the effort does not last.
std::optional<PoolWeights> best_weights(const PooledTraffic& traffic, double effort) {
  constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  const double iterations = effort * kMostSimplexSteps / size_of(traffic);
  if (iterations < static_cast<double>(traffic.erlangs.size())) return std::nullopt;
  std::vector<double> losses;
  for (const PooledTraffic::Pool& pool : traffic.pools) {
    double load = 0;
    for (const std::size_t stream : pool.streams) load += traffic.erlangs[stream];
    losses.push_back(load * erlang_b(load, pool.channels));
  }
  const double unit = losses.empty() ? 0 : std::ranges::max(losses) / 1e3;
  if (unit == 0) return PoolWeights{std::vector<double>(losses.size())};

  Budget budget(static_cast<std::uint64_t>(std::min(iterations, 1e18)));
  LinearProgram program([&] { return budget.spend(); });
  for (std::size_t i = 0; i < traffic.erlangs.size(); ++i) program.add_row(-kUnbounded, 1);
  for (std::size_t p = 0; p < losses.size(); ++p) {
    std::vector<LinearProgram::Term> terms;
    for (const std::size_t stream : traffic.pools[p].streams) terms.push_back({stream});
    program.add_column(-losses[p] / unit, 1, terms);
  }
  // A stream cannot lose more than it offers.
  for (std::size_t i = 0; i < traffic.erlangs.size(); ++i) {
    if (traffic.erlangs[i] < 1e6 * unit)
      program.add_column(traffic.erlangs[i] / unit, kUnbounded, {{{i, -1}}});
  }
  std::vector<double> weights = program.solve().values;
  if (weights.empty()) return std::nullopt;
  weights.resize(losses.size());
  for (double& weight : weights) weight = std::max(0.0, weight);
  return PoolWeights{weights, lost_by(weights, losses, traffic)};
}

double share_of(double lost, const PooledTraffic& traffic) {
  return lost > 0 ? lost / total_of(traffic.erlangs) : 0;
}

}  // namespace

PooledTraffic clique_pools(const LossNetwork& network, bool with_single_cells, double effort) {
  const Conflicts conflicts = conflicts_of(network);
  const std::size_t channels = channels_of(network);
  PooledTraffic traffic{network.erlangs};
  for (const Clique& clique : covering_cliques(conflicts, effort)) {
    if (clique.size() == 1 && with_single_cells) continue;
    traffic.pools.push_back({{}, channels});
    for (const CellId cell : clique) traffic.pools.back().streams.push_back(index_of(cell));
  }
  for (const CellList& set : network.conflicts) {
    if (set.size() > 2) traffic.pools.push_back({set, (set.size() - 1) * channels});
  }
  for (std::size_t cell = 0; with_single_cells && cell < conflicts.size(); ++cell)
    traffic.pools.push_back({{cell}, channels});
  return traffic;
}

double erlang_bound(const PooledTraffic& traffic, double effort) {
  if (const auto weights = best_weights(traffic, effort))
    return share_of(weights->lost_erlangs, traffic);
  throw OutOfReach(fmt::format("a linear program over {} is too large",
                               counted(traffic.pools.size(), "clique")));
}

RewardBound reward_bound(const PooledTraffic& traffic, double effort) {
  double steps = size_of(traffic) + 1;
  for (const PooledTraffic::Pool& pool : traffic.pools)
    steps += static_cast<double>(pool.channels + 4 * pool.streams.size());
  const double rounds =
      std::min(kMostLinkRounds * std::max(1.0, effort), effort * kMostLinkSteps / steps);
  if (rounds < kLeastShareOfARound)
    throw OutOfReach(
        fmt::format("{} are too many to solve", counted(traffic.pools.size(), "clique")));

  const std::optional<PoolWeights> weights = best_weights(traffic, effort);
  std::vector<Piece> pieces;
  Rewards start;
  for (const PooledTraffic::Pool& pool : traffic.pools) {
    if (weights) start.emplace_back(pool.streams.size(), weights->of_pools[pieces.size()]);
    Piece& piece = pieces.emplace_back();
    std::vector<double> erlangs;
    for (const std::size_t stream : pool.streams) {
      piece.members.push_back({stream});
      erlangs.push_back(traffic.erlangs[stream]);
    }
    piece.solve = [erlangs, channels = pool.channels](std::span<const double> rewards) {
      return least_loss_on_a_link(erlangs, rewards, channels);
    };
  }
  RewardSplit split = best_reward_split(pieces, traffic.erlangs, std::move(start),
                                        static_cast<std::size_t>(rounds));
  return {share_of(std::max(split.lost_erlangs, weights ? weights->lost_erlangs : 0), traffic),
          std::move(split.rewards)};
}

}  // namespace cellbed
