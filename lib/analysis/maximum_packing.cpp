#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include <cellbed/erlang.h>
#include <cellbed/maximum_packing.h>

#include "analysis/asymptotic_packing.h"
#include "analysis/bisection.h"
#include "analysis/fractional_cover.h"
#include "analysis/knapsack.h"
#include "analysis/linear_program.h"
#include "analysis/state_space.h"
#include "analysis/subnetwork.h"
#include "base/random.h"

namespace cellbed {
namespace {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();
constexpr double kPaperEpsilon = 0.01;  ///< How far above capacity b is taken.
constexpr int kPerturbations = 200;
constexpr int kMostLinkSweeps = 300;
constexpr double kFurthestCrossover = 20;

Loads scaled_by(Loads loads, double factor) {
  for (double& load : loads) load *= factor;
  return loads;
}

/// A network's sets and its traffic pattern, at any r: the Erlangs for each channel.
class PackedSystem {
 public:
  explicit PackedSystem(const LossNetwork& network)
      : network_(network),
        sets_(independent_sets(network)),
        channels_(static_cast<double>(channels_of(network))),
        own_r_(total_of(network.erlangs) / channels_) {
    if (!(own_r_ > 0 && channels_ > 0))
      throw std::invalid_argument("the network needs some load and some channels");
    pattern_ = scaled_by(network.erlangs, 1 / total_of(network.erlangs));
    capacity_ = headroom(sets_, pattern_);
  }

  double own_r() const { return own_r_; }
  double capacity() const { return capacity_; }
  Loads erlangs_at(double r) const { return scaled_by(pattern_, r * channels_); }

  PackingLimit limit(double r) const {
    const auto solve = [&](double at) {
      const std::vector<double> q = asymptotic_packing(sets_, scaled_by(pattern_, at)).q;
      PackingLimit result;
      for (const SmallSet set : sets_) result.y = std::max(result.y, weight_of(set, q));
      result.b = scaled_by(q, 1 / result.y);
      for (const double each : q) result.blocking.by_cell.push_back(-std::expm1(-each));
      result.blocking = weighted(result.blocking.by_cell, pattern_);
      return result;
    };
    PackingLimit result = r > capacity_ ? solve(r) : PackingLimit{{Loads(pattern_.size())}};
    if (const double above = capacity_ * (1 + kPaperEpsilon); r < above) result.b = solve(above).b;
    return result;
  }

  /// Each set's share of the spectrum. Many ways can carry the most, and this is the most even.
  Loads best_shares(double r) const {
    constexpr int kSlices = 40;
    constexpr double kEvenness = 1e-4;
    LinearProgram program;
    for (std::size_t i = 0; i < pattern_.size(); ++i) program.add_row(0, kNoLimit);
    const std::size_t spectrum = program.add_row(0, 1);
    for (const SmallSet set : sets_) {
      std::vector<LinearProgram::Term> terms{{spectrum}};
      for (const std::size_t cell : set) terms.push_back({cell});
      program.add_column(0, kNoLimit, terms);
    }
    for (std::size_t i = 0; i < pattern_.size(); ++i) {
      for (int slice = 0; slice < kSlices; ++slice)
        program.add_column(-1 + kEvenness * slice / kSlices, r * pattern_[i] / kSlices,
                           {{{i, -1}}});
    }
    Loads shares = program.solve().values;
    shares.resize(sets_.size());
    return shares;
  }

  double most_carried(double r) const {
    if (r <= capacity_) return r;
    const Loads shares = best_shares(r);
    Loads held(pattern_.size());
    for (std::size_t j = 0; j < sets_.size(); ++j) {
      for (const std::size_t cell : sets_[j]) held[cell] += shares[j];
    }
    double carried = 0;
    for (std::size_t i = 0; i < held.size(); ++i) carried += std::min(held[i], r * pattern_[i]);
    return carried;
  }

  /// Below capacity many assignments would do, and that at capacity has the most to spare.
  FixedAssignment fixed(double r) const {
    Loads due =
        scaled_by(best_shares(std::max(r, capacity_)), static_cast<double>(network_.carriers));

    FixedAssignment result{CellList(pattern_.size())};
    for (std::size_t carrier = 0; carrier < network_.carriers; ++carrier) {
      const auto neediest = std::ranges::max_element(due);
      --*neediest;
      for (const std::size_t cell : sets_[neediest - due.begin()]) ++result.carriers[cell];
    }
    std::vector<double> blocking = erlangs_at(r);
    for (std::size_t i = 0; i < blocking.size(); ++i)
      blocking[i] = erlang_b(blocking[i], result.carriers[i] * network_.channels_per_carrier);
    result.blocking = weighted(blocking, pattern_);
    return result;
  }

  Blocking single_link(double r) const {
    return weighted(knapsack_blocking(erlangs_at(r), limit(r).b, channels_of(network_)), pattern_);
  }

  /// They are corners of one polytope, so none follows from the others.
  std::vector<Loads> links() const {
    Random random(1, Stream::planning);
    std::set<Loads> found;
    for (int i = 0; i < kPerturbations; ++i) {
      // The dual of (36), whose prices are b. A cell with no load would have any b at all.
      LinearProgram program;
      for (const double share : pattern_)
        program.add_row(1e3 * (share * (1 + kPaperEpsilon * random.uniform()) + 1e-6), kNoLimit);
      for (const SmallSet set : sets_) {
        std::vector<LinearProgram::Term> terms;
        for (const std::size_t cell : set) terms.push_back({cell});
        program.add_column(1, kNoLimit, terms);
      }
      Loads b = program.solve().prices;
      for (double& size : b)
        size = std::abs(std::round(size * 720'720) /
                        720'720);  // Keeps every fraction up to sixteenths.
      found.insert(std::move(b));
    }
    return {found.begin(), found.end()};
  }

 private:
  const LossNetwork& network_;
  std::vector<SmallSet> sets_;
  double channels_;
  double own_r_;
  Loads pattern_;
  double capacity_ = 0;
};

}  // namespace

Blocking exact_packing(const LossNetwork& network, double effort) {
  const Conflicts conflicts = conflicts_of(network);
  std::vector<double> blocking(conflicts.size());
  double entries_left = effort * kMostStateEntries;
  for (const CellList& cells : components_of(conflicts)) {
    const LossNetwork part = part_of(network, conflicts, cells);
    if (cells.size() == 1) {
      blocking[cells[0]] = erlang_b(part.erlangs[0], channels_of(part));
      continue;
    }
    const StateSpace states(part, entries_left);
    entries_left -= static_cast<double>(states.entries());
    const std::vector<double> own = states.blocking_under_packing(part.erlangs);
    for (std::size_t i = 0; i < cells.size(); ++i) blocking[cells[i]] = own[i];
  }
  return weighted(blocking, network.erlangs);
}

double capacity(const LossNetwork& network) {
  constexpr std::uint64_t kMostCoverSteps = 100'000'000;
  const Conflicts conflicts = conflicts_of(network);
  if (conflicts.size() > SmallSet::kCapacity || total_of(network.erlangs) == 0)
    return PackedSystem(network).capacity();

  // Sets that are generated on demand reach further than a list of them all.
  const Subnetwork whole = Subnetwork::whole(conflicts);
  std::vector<SmallSet> sets;
  for (std::size_t cell = 0; cell < whole.size(); ++cell)
    sets.push_back(whole.extended(SmallSet::of(cell)));
  const Loads demands = scaled_by(network.erlangs, 1 / std::ranges::max(network.erlangs));
  Budget budget(kMostCoverSteps);
  const FractionalCover cover = fractional_cover(whole, demands, std::move(sets), kNoLimit, budget);
  if (!cover.is_optimal) throw OutOfReach("the search among the independent sets takes too long");
  return headroom(cover.sets, demands) * total_of(demands);
}

PackingLimit packing_in_the_limit(const LossNetwork& network) {
  const PackedSystem system(network);
  return system.limit(system.own_r());
}

double performance_limit(const LossNetwork& network) {
  const PackedSystem system(network);
  return system.most_carried(system.own_r());
}

FixedAssignment asymptotically_optimal_assignment(const LossNetwork& network) {
  const PackedSystem system(network);
  return system.fixed(system.own_r());
}

Blocking single_link_approximation(const LossNetwork& network) {
  const PackedSystem system(network);
  return system.single_link(system.own_r());
}

MultipleLinks multiple_link_approximation(const LossNetwork& network) {
  MultipleLinks result{PackedSystem(network).links()};
  const std::size_t cells = network.erlangs.size();
  std::vector<Loads> blocked(result.links.size(), Loads(cells));
  const auto passed = [&](std::size_t cell, std::size_t but_for) {
    double log_share = 0;
    for (std::size_t link = 0; link < blocked.size(); ++link)
      log_share += link == but_for ? 0 : std::log1p(-blocked[link][cell]);
    return log_share;
  };
  double change = 1;
  for (int sweeps = 0; sweeps < kMostLinkSweeps && change > 1e-9; ++sweeps) {
    change = 0;
    for (std::size_t link = 0; link < blocked.size(); ++link) {
      Loads offered = network.erlangs;
      for (std::size_t cell = 0; cell < cells; ++cell)
        offered[cell] *= std::exp(passed(cell, link));
      const Loads now = knapsack_blocking(offered, result.links[link], channels_of(network));
      for (std::size_t cell = 0; cell < cells; ++cell)
        change = std::max(change, std::abs(now[cell] - blocked[link][cell]));
      blocked[link] = now;
    }
  }
  Loads blocking;
  for (std::size_t cell = 0; cell < cells; ++cell)
    blocking.push_back(-std::expm1(passed(cell, blocked.size())));
  result.blocking = weighted(blocking, network.erlangs);
  return result;
}

Crossover fixed_assignment_crossover(const LossNetwork& network, double effort) {
  const PackedSystem system(network);
  std::optional<StateSpace> states;
  try {
    states.emplace(network, effort * kMostStateEntries / 5);  // It is summed over some forty times.
  } catch (const OutOfReach&) {
    states.reset();
  }
  const auto does_packing_lead = [&](double r) {
    const Loads erlangs = system.erlangs_at(r);
    const Blocking packing =
        states ? weighted(states->blocking_under_packing(erlangs), erlangs) : system.single_link(r);
    return packing.overall <= system.fixed(r).blocking.overall + 1e-9;
  };
  constexpr double kStep = 1.1;
  double r = system.capacity();
  for (; does_packing_lead(r * kStep); r *= kStep) {
    if (r > kFurthestCrossover * system.capacity()) return {std::nullopt, states.has_value()};
  }
  return {last_true(r, r * kStep, 1e-4, does_packing_lead), states.has_value()};
}

}  // namespace cellbed
