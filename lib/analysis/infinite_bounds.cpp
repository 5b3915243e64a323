// The bounds of <cellbed/infinite_networks.h>.

#include <algorithm>
#include <cmath>

#include <cellbed/erlang.h>
#include <cellbed/infinite_networks.h>

#include "analysis/reward_split.h"

namespace cellbed {
namespace {

constexpr double kMostStepsOfARound = 3e8;  ///< At an effort of 1.
constexpr std::size_t kMostSymmetricRounds = 60;

/// Cells that symmetry gives one reward are in one orbit. Orbit 0 is at the edge.
struct Pattern {
  struct Place {
    std::size_t orbit = 0;
    double cells = 1;  ///< Twins act as one.
  };

  std::vector<Place> places;  ///< The first is in the middle.
  std::vector<CellList> conflicts;
  Symmetries symmetries;
};

Pattern pattern_of(const InfiniteNetwork& network, std::size_t cells) {
  const Lattice lattice = network.lattice;
  const std::size_t clique = lattice == Lattice::strip ? 2 : 3;
  if (cells == clique) return {{{0, static_cast<double>(clique)}}, {}};
  if (cells == clique + 1)
    return {{{1, static_cast<double>(clique - 1)}, {0}, {0}}, {{0, 1}, {0, 2}}};
  if (lattice == Lattice::strip && cells == 4) {
    const std::size_t skew =
        network.inner_share > 0 ? 2 : 0;  // The inner region is off the centre.
    return {{{1}, {1 + skew}, {0}, {skew}}, {{0, 1}, {0, 2}, {1, 3}}};
  }
  if (lattice == Lattice::strip || cells != 7)
    throw std::invalid_argument(
        "the subnetworks have 2, 3 or 4 cells on the strip, and 3, 4 or 7 on the grid");
  Pattern wheel{{{1}}};
  for (std::size_t cell = 1; cell <= 6; ++cell) {
    wheel.places.push_back({0});
    wheel.conflicts.insert(wheel.conflicts.end(), {{0, cell}, {cell, cell % 6 + 1}});
    std::vector<std::size_t> turned{0};
    std::vector<std::size_t> mirrored{0};
    for (std::size_t step = 0; step < 6; ++step) {
      turned.push_back((cell + step) % 6 + 1);
      mirrored.push_back((cell + 6 - step) % 6 + 1);
    }
    wheel.symmetries.insert(wheel.symmetries.end(), {turned, mirrored});
  }
  return wheel;
}

}  // namespace

/// A clique has one inner region and the outer ones of 2 or 3 cells.
double erlang_bound(const InfiniteNetwork& network, bool with_single_regions) {
  const double cells = network.lattice == Lattice::strip ? 2 : 3;
  const double inner = network.inner_share;
  const double clique = inner + cells * (1 - inner);
  const double alone =
      with_single_regions ? inner * erlang_b(inner * network.erlangs, network.channels) : 0;
  const double lost = clique * erlang_b(clique * network.erlangs, network.channels);
  // Losses fall on the outer calls, which are in more cliques, until those are all lost.
  const double inner_lost = std::max(alone, lost - cells * (1 - inner));
  return inner_lost + (lost - inner_lost) / cells;
}

SymmetricBound reward_bound(const InfiniteNetwork& network, std::size_t cells, double effort) {
  const Pattern pattern = pattern_of(network, cells);
  const std::vector<double> erlangs{(1 - network.inner_share) * network.erlangs,
                                    network.inner_share * network.erlangs};
  Piece piece{std::vector<Piece::Member>(
      std::ranges::max(pattern.places, {}, &Pattern::Place::orbit).orbit + 1, {0, 0})};
  std::vector<AdmissionProblem::Stream> streams;
  std::vector<Pattern::Place> places = pattern.places;
  for (const auto& [orbit, count] : places) {
    piece.members[orbit].copies += count;
    streams.push_back({streams.size(), count * erlangs[0]});
  }
  if (network.inner_share > 0) {
    // It conflicts with all that its own outer region does.
    streams.push_back({0, erlangs[1]});
    places.push_back({piece.members.size()});
    piece.members.push_back({1});
  }

  AdmissionProblem problem({Loads(pattern.places.size()), pattern.conflicts, network.channels},
                           streams, effort * kMostStepsOfARound, pattern.symmetries);
  piece.solve = [&](std::span<const double> by_orbit) {
    std::vector<double> rewards;
    rewards.reserve(places.size());
    for (const Pattern::Place& place : places) rewards.push_back(by_orbit[place.orbit]);
    const LeastLoss loss = problem.solve(rewards, 1e-7);
    LeastLoss result{loss.cost, std::vector<double>(by_orbit.size())};
    for (std::size_t i = 0; i < places.size(); ++i)
      result.blocking[places[i].orbit] +=
          loss.blocking[i] * places[i].cells / piece.members[places[i].orbit].copies;
    return result;
  };
  const RewardSplit split = best_reward_split({&piece, 1}, erlangs, {}, kMostSymmetricRounds);
  return {split.lost_erlangs > 0 ? split.lost_erlangs / network.erlangs : 0, split.rewards[0][0]};
}

}  // namespace cellbed
