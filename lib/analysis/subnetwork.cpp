#include "analysis/subnetwork.h"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

namespace cellbed {

/// Walks the maximal independent sets of some of a subnetwork's cells, and skips every branch that
/// cannot beat a given weight. It works on a copy that has the heaviest cells first.
class Subnetwork::Search {
 public:
  /// Is given a set, and returns the weight to beat from then on.
  using Visitor = std::function<double(SmallSet, double weight)>;

  Search(const Subnetwork& network, SmallSet among, std::span<const double> weights, Budget& budget)
      : budget_(budget) {
    for (const std::size_t place : among) places_.push_back(place);
    std::ranges::stable_sort(places_, std::greater{},
                             [&](std::size_t place) { return weights[place]; });
    for (const std::size_t place : places_) weights_.push_back(weights[place]);
    sorted_ = network.reordered(places_);
  }

  void run(double to_beat, Visitor visit) {
    to_beat_ = to_beat;
    visit_ = std::move(visit);
    grow({}, 0, SmallSet::below(places_.size()), {});
  }

 private:
  /// The cells `passed` over could still join, and a set that leaves room for one is not maximal.
  void grow(SmallSet set, double weight, SmallSet candidates, SmallSet passed) {
    if (candidates.empty() && passed.empty() && weight > to_beat_) {
      SmallSet original;
      for (const std::size_t member : set) original |= SmallSet::of(places_[member]);
      to_beat_ = visit_(original, weight);
    }
    while (!candidates.empty() && budget_.spend() && can_bar_all(passed, set, candidates) &&
           can_add(to_beat_ - weight, candidates)) {
      const std::size_t cell = candidates.first();
      candidates = candidates.without_first();
      const SmallSet larger = set | SmallSet::of(cell);
      const SmallSet barred = sorted_.barred_by(cell, larger);
      grow(larger, weight + weights_[cell], candidates - barred, passed - barred);
      passed |= SmallSet::of(cell);
    }
  }

  bool can_bar_all(SmallSet passed, SmallSet set, SmallSet candidates) const {
    const auto is_within_reach = [&](SmallSet others) { return (set | candidates).covers(others); };
    for (const std::size_t cell : passed) {
      if ((sorted_.rivals_[cell] & candidates).empty() &&
          std::ranges::none_of(sorted_.groups_[cell], is_within_reach))
        return false;
    }
    return true;
  }

  /// Splits the candidates into cliques, of which each can add its heaviest cell at most.
  bool can_add(double needed, SmallSet candidates) const {
    while (!candidates.empty() && needed >= 0) {
      needed -= weights_[candidates.first()];
      for (SmallSet clique = candidates; !clique.empty();) {
        const std::size_t member = clique.first();
        candidates -= SmallSet::of(member);
        clique = clique & sorted_.rivals_[member];
      }
    }
    return needed < 0;
  }

  Budget& budget_;
  std::vector<std::size_t> places_;  ///< In the original, of each sorted cell.
  std::vector<double> weights_;
  Subnetwork sorted_;
  double to_beat_ = 0;
  Visitor visit_;
};

Subnetwork::Subnetwork(const Conflicts& conflicts, std::vector<CellId> cells)
    : cells_(std::move(cells)), groups_(size()) {
  std::map<CellId, std::size_t> place_of;
  for (std::size_t place = 0; place < size(); ++place) place_of[cells_[place]] = place;
  const auto inside = [&](std::span<const CellId> some) {
    SmallSet set;
    for (const CellId cell : some) {
      if (const auto found = place_of.find(cell); found != place_of.end())
        set |= SmallSet::of(found->second);
    }
    return set;
  };
  for (std::size_t place = 0; place < size(); ++place) {
    rivals_.push_back(inside(conflicts.rivals(cells_[place])));
    for (const ConflictSet& others : conflicts.groups(cells_[place])) {
      if (const SmallSet set = inside(others); set.size() == others.size())
        groups_[place].push_back(set);
    }
  }
}

Subnetwork Subnetwork::whole(const Conflicts& conflicts) {
  std::vector<CellId> cells;
  for (std::size_t i = 0; i < conflicts.size(); ++i) cells.push_back(id_at<CellId>(i));
  return {conflicts, std::move(cells)};
}

SmallSet Subnetwork::extended(SmallSet set) const {
  SmallSet candidates = SmallSet::below(size()) - set;
  for (const std::size_t member : set) candidates -= barred_by(member, set);
  while (!candidates.empty()) {
    const std::size_t cell = candidates.first();
    set |= SmallSet::of(cell);
    candidates = candidates.without_first() - barred_by(cell, set);
  }
  return set;
}

std::optional<std::vector<SmallSet>> Subnetwork::maximal_sets(std::size_t most,
                                                              Budget& budget) const {
  return maximal_sets_above(-1, std::vector<double>(size()), most, budget);
}

std::optional<std::vector<SmallSet>> Subnetwork::maximal_sets_above(double least,
                                                                    std::span<const double> weights,
                                                                    std::size_t most,
                                                                    Budget& budget) const {
  std::vector<SmallSet> sets;
  Search(*this, SmallSet::below(size()), weights, budget).run(least, [&](SmallSet set, double) {
    sets.push_back(set);
    return sets.size() > most ? std::numeric_limits<double>::infinity() : least;
  });
  if (sets.size() > most || budget.is_spent()) return std::nullopt;
  return sets;
}

std::vector<SmallSet> Subnetwork::ever_heavier_sets(double least, std::span<const double> weights,
                                                    Budget& budget) const {
  SmallSet weighty;
  for (std::size_t place = 0; place < size(); ++place) {
    if (weights[place] > 0) weighty |= SmallSet::of(place);
  }
  std::vector<SmallSet> sets;
  Search(*this, weighty, weights, budget).run(least, [&](SmallSet set, double weight) {
    sets.push_back(extended(set));
    return weight * (1 + 1e-12);  // Ties would all be walked, but for rounding.
  });
  return sets;
}

Subnetwork Subnetwork::reordered(std::span<const std::size_t> places) const {
  std::vector<SmallSet> renamed(size());
  for (std::size_t i = 0; i < places.size(); ++i) renamed[places[i]] = SmallSet::of(i);
  const auto rename = [&](SmallSet set) {
    SmallSet result;
    for (const std::size_t member : set) result |= renamed[member];
    return result;
  };
  Subnetwork result;
  for (const std::size_t place : places) {
    result.cells_.push_back(cells_[place]);
    result.rivals_.push_back(rename(rivals_[place]));
    std::vector<SmallSet>& groups = result.groups_.emplace_back();
    for (const SmallSet others : groups_[place]) {
      if (const SmallSet set = rename(others); set.size() == others.size()) groups.push_back(set);
    }
  }
  return result;
}

SmallSet Subnetwork::barred_by(std::size_t newest, SmallSet set) const {
  SmallSet barred = rivals_[newest];
  for (const SmallSet others : groups_[newest]) {
    if (const SmallSet missing = others - set; missing.without_first().empty()) barred |= missing;
  }
  return barred;
}

double weight_of(SmallSet set, std::span<const double> weights) {
  double total = 0;
  for (const std::size_t member : set) total += weights[member];
  return total;
}

}  // namespace cellbed
