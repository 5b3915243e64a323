#include "planning/colouring.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <optional>
#include <random>

namespace cellbed {
namespace {

/// Budgets count conflict sets looked at, not seconds, so every machine finds the same plan.
constexpr std::size_t kRecolouringBudget = 20'000'000;
constexpr std::size_t kLatticeBudget = 200'000'000;
constexpr std::size_t kMostRecolourings = 1000;

constexpr std::size_t kUncoloured = std::numeric_limits<std::size_t>::max();

using ConflictsByCell = std::vector<std::vector<std::span<const CellId>>>;

/// The colour that all of `set` but `cell` have, if they have one.
std::size_t colour_of_rest(std::span<const CellId> set, std::size_t cell,
                           const Colouring& colouring) {
  const auto colour_of = [&](CellId member) { return colouring.colour_of[index_of(member)]; };
  const std::size_t shared = colour_of(index_of(set[0]) == cell ? set[1] : set[0]);
  const bool is_shared = std::ranges::all_of(
      set, [&](CellId member) { return index_of(member) == cell || colour_of(member) == shared; });
  return is_shared ? shared : kUncoloured;
}

Colouring colour_greedily(const std::vector<std::size_t>& order, const ConflictsByCell& conflicts) {
  Colouring result{std::vector(order.size(), kUncoloured)};
  std::vector<bool> is_barred;
  for (const std::size_t cell : order) {
    is_barred.assign(result.colours + 1, false);
    for (const auto set : conflicts[cell]) {
      const std::size_t barred = colour_of_rest(set, cell, result);
      if (barred != kUncoloured) is_barred[barred] = true;
    }
    result.colour_of[cell] =
        std::find(is_barred.begin(), is_barred.end(), false) - is_barred.begin();
    result.colours = std::max(result.colours, result.colour_of[cell] + 1);
  }
  return result;
}

/// Culberson's iterated greedy: colouring again group by group, in any order of the groups, never
/// takes more colours and often takes fewer.
Colouring colour_irregular(const Network& network) {
  const ConflictsByCell conflicts = network.conflicts_by_cell();
  std::vector<std::size_t> order(network.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{},
                           [&](std::size_t cell) { return conflicts[cell].size(); });
  Colouring best = colour_greedily(order, conflicts);

  const std::size_t work = 2 * network.conflicts.size() + network.size();
  std::minstd_rand shuffler;
  for (std::size_t round = std::min(kMostRecolourings, kRecolouringBudget / work);
       round > 0 && best.colours > 2; --round) {
    std::vector<std::size_t> rank(best.colours);
    std::ranges::generate(rank, std::ref(shuffler));
    std::ranges::stable_sort(order, {},
                             [&](std::size_t cell) { return rank[best.colour_of[cell]]; });
    best = colour_greedily(order, conflicts);
  }
  return best;
}

/// Cells share a colour when they differ by multiples of (width, 0) and (shift, height). Every
/// sublattice of the grid has exactly one such basis.
struct Lattice {
  std::size_t width = 1;
  std::size_t height = 1;
  std::size_t shift = 0;

  std::size_t colour_of(CellId cell, const Network& network) const {
    const std::size_t column = index_of(cell) % network.grid.columns;
    const std::size_t row = index_of(cell) / network.grid.columns;
    return row % height * width + (column + row / height * (width - shift)) % width;
  }
};

std::optional<Lattice> smallest_lattice(const Network& network, std::size_t most_colours) {
  std::size_t work = 0;
  const auto is_valid = [&](const Lattice& lattice) {
    return std::ranges::none_of(network.conflicts, [&](const ConflictSet& pair) {
      ++work;
      return lattice.colour_of(pair[0], network) == lattice.colour_of(pair[1], network);
    });
  };
  for (std::size_t colours = 1; colours <= most_colours && work < kLatticeBudget; ++colours) {
    for (std::size_t height = 1; height <= colours; ++height) {
      if (colours % height != 0) continue;
      for (Lattice lattice{colours / height, height}; lattice.shift < lattice.width;
           ++lattice.shift) {
        if (is_valid(lattice)) return lattice;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Colouring colour(const Network& network) {
  Colouring found = colour_irregular(network);
  if (network.grid.columns == 0) return found;
  const auto lattice = smallest_lattice(network, found.colours);
  if (!lattice) return found;

  Colouring regular{{}, lattice->width * lattice->height, true};
  for (std::size_t i = 0; i < network.size(); ++i) {
    regular.colour_of.push_back(lattice->colour_of(id_at<CellId>(i), network));
  }
  return regular;
}

}  // namespace cellbed
