// The bounds of <cellbed/bounds.h> that rest on solving a Markov decision problem.

#include <algorithm>
#include <iterator>
#include <map>
#include <memory>
#include <set>
#include <utility>

#include <cellbed/bounds.h>
#include <cellbed/erlang.h>

#include "analysis/cliques.h"
#include "analysis/reward_split.h"

namespace cellbed {
namespace {

constexpr double kMostValueSteps = 3e9;  ///< At an effort of 1.
constexpr double kValuePrecision = 1e-7;

// A round starts from the last one's solution, and so costs about as much as one solution afresh,
// though it also finds what that blocks.
constexpr double kLeastRounds = 10;
constexpr double kMostRounds = 100;

/// Rivals that have the same other rivals act as one cell with several streams. Carriers are taken
/// apart into channels, which can only help, and so keeps the bound true.
AdmissionProblem with_twins_lumped(const LossNetwork& part, double most_steps) {
  const Conflicts conflicts = conflicts_of(part);
  std::map<std::set<CellId>, std::size_t> lump_of;
  CellList kept;
  std::vector<AdmissionProblem::Stream> streams;
  for (const CellId cell : IdRange<CellId>{conflicts.size()}) {
    std::set<CellId> around(conflicts.rivals(cell).begin(), conflicts.rivals(cell).end());
    around.insert(cell);
    const std::size_t lump = conflicts.groups(cell).empty()
                                 ? lump_of.try_emplace(around, kept.size()).first->second
                                 : kept.size();
    if (lump == kept.size()) kept.push_back(index_of(cell));
    streams.push_back({lump, part.erlangs[index_of(cell)]});
  }
  LossNetwork lumped = part_of(part, conflicts, kept);
  lumped.carriers *= std::exchange(lumped.channels_per_carrier, 1);
  return {lumped, std::move(streams), most_steps};
}

}  // namespace

RewardBound reward_bound(const LossNetwork& network, const std::vector<CellList>& subnetworks,
                         double effort) {
  const Conflicts conflicts = conflicts_of(network);
  const double all_steps = effort * kMostValueSteps;
  double steps = 1;
  std::vector<Piece> pieces;
  for (const CellList& cells : subnetworks) {
    if (cells.empty()) throw std::invalid_argument("a subnetwork must have a cell");
    const auto problem = std::make_shared<AdmissionProblem>(
        with_twins_lumped(part_of(network, conflicts, cells),
                          all_steps / kLeastRounds / static_cast<double>(subnetworks.size())));
    steps += problem->steps();
    Piece& piece = pieces.emplace_back();
    for (const std::size_t cell : cells) piece.members.push_back({cell});
    piece.solve = [problem](std::span<const double> rewards) {
      return problem->solve(rewards, kValuePrecision);
    };
  }
  const double rounds = std::clamp(all_steps / steps, kLeastRounds, kMostRounds);
  RewardSplit split =
      best_reward_split(pieces, network.erlangs, {}, static_cast<std::size_t>(rounds));
  return {split.lost_erlangs > 0 ? split.lost_erlangs / total_of(network.erlangs) : 0,
          std::move(split.rewards)};
}

std::vector<CellList> clique_pairs(const LossNetwork& network) {
  const std::vector<Clique> cliques = covering_cliques(conflicts_of(network));
  std::vector<CellList> cliques_of(network.erlangs.size());
  for (std::size_t i = 0; i < cliques.size(); ++i) {
    for (const CellId cell : cliques[i]) cliques_of[index_of(cell)].push_back(i);
  }
  std::set<CellList> pairs;
  for (std::size_t i = 0; i < cliques.size(); ++i) {
    std::map<std::size_t, std::size_t> shared{{i, 0}};  // A clique that meets no other stays alone.
    std::size_t most = 0;
    for (const CellId cell : cliques[i]) {
      for (const std::size_t other : cliques_of[index_of(cell)])
        most = other == i ? most : std::max(most, ++shared[other]);
    }
    for (const auto& [other, count] : shared) {
      if (count < most) continue;
      Clique both;
      std::ranges::set_union(cliques[i], cliques[other], std::back_inserter(both));
      CellList cells;
      for (const CellId cell : both) cells.push_back(index_of(cell));
      pairs.insert(std::move(cells));
    }
  }
  return {pairs.begin(), pairs.end()};
}

double optimal_blocking(const LossNetwork& network, double effort) {
  const Conflicts conflicts = conflicts_of(network);
  const std::vector<CellList> components = components_of(conflicts);
  const auto joined =
      std::ranges::count_if(components, [](const CellList& cells) { return cells.size() > 1; });
  double lost = 0;
  for (const CellList& cells : components) {
    const LossNetwork part = part_of(network, conflicts, cells);
    if (cells.size() == 1) {
      lost += part.erlangs[0] * erlang_b(part.erlangs[0], channels_of(part));
      continue;
    }
    std::vector<AdmissionProblem::Stream> streams;
    for (const double erlangs : part.erlangs) streams.push_back({streams.size(), erlangs});
    lost += AdmissionProblem(part, std::move(streams),
                             effort * kMostValueSteps / static_cast<double>(joined))
                .least_cost(std::vector<double>(cells.size(), 1), kValuePrecision);
  }
  return lost > 0 ? lost / total_of(network.erlangs) : 0;
}

}  // namespace cellbed
