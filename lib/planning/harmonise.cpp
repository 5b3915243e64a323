#include "planning/harmonise.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <numeric>

#include "analysis/matching.h"
#include "base/random.h"

namespace cellbed {
namespace {

/// The Hungarian method is cubic, so a wide spectrum is matched in bands.
constexpr std::size_t kMostMatchedAtOnce = 1000;

constexpr std::uint64_t kSwapsBetweenLooks = 1024;

std::vector<Carrier> without(const std::vector<Carrier>& all, const std::vector<Carrier>& some) {
  std::vector<Carrier> rest;
  std::ranges::set_difference(all, some, std::back_inserter(rest));
  return rest;
}

class CellHarmoniser {
 public:
  CellHarmoniser(const PlanningProblem& problem, const Plan& old, const Plan& plan)
      : map_(problem.map_of(plan)) {
    for (std::size_t i = 0; i < plan.size(); ++i) {
      lost_.push_back(without(old[i], plan[i]));
      new_.push_back(without(plan[i], old[i]));
    }
  }

  Plan run() {
    for (CellId cell{}; (cell = cell_with_most_to_regain()) != CellId::none;) {
      std::vector<Carrier>& lost = lost_[index_of(cell)];
      std::vector<Carrier>& fresh = new_[index_of(cell)];
      const auto regained =
          std::ranges::find_if(lost, [&](Carrier c) { return map_.is_free(cell, c); });
      const auto released =
          std::ranges::max_element(fresh, {}, [&](Carrier c) { return waiting_for(cell, c); });
      map_.set(cell, *regained, true);
      map_.set(cell, *released, false);
      lost.erase(regained);
      fresh.erase(released);
    }
    return map_.plan();
  }

 private:
  /// The largest of the paper's C_nis, read from the plan as it stands now.
  CellId cell_with_most_to_regain() const {
    CellId best{};
    std::ptrdiff_t most = 0;
    for (const CellId cell : map_.cells()) {
      if (new_[index_of(cell)].empty()) continue;
      const auto free = std::ranges::count_if(lost_[index_of(cell)],
                                              [&](Carrier c) { return map_.is_free(cell, c); });
      if (free <= most) continue;
      most = free;
      best = cell;
    }
    return best;
  }

  /// The size of its R: the cells that only this one keeps from their old carrier.
  std::ptrdiff_t waiting_for(CellId cell, Carrier carrier) const {
    return std::ranges::count_if(map_.conflicts().near(cell), [&](CellId other) {
      return map_.bars(other, carrier) == 1 &&
             std::ranges::binary_search(lost_[index_of(other)], carrier);
    });
  }

  CarrierMap map_;
  Plan lost_;
  Plan new_;
};

/// The cells that have just one of the two carriers, and that conflicts join to the first.
std::vector<CellId> kempe_chain(const CarrierMap& map, CellId first, Carrier a, Carrier b,
                                std::vector<bool>& is_in_chain) {
  std::vector<CellId> chain{first};
  is_in_chain[index_of(first)] = true;
  for (std::size_t next = 0; next < chain.size(); ++next) {
    for (const CellId other : map.conflicts().near(chain[next])) {
      if (map.has(other, a) == map.has(other, b) || is_in_chain[index_of(other)]) continue;
      is_in_chain[index_of(other)] = true;
      chain.push_back(other);
    }
  }
  for (const CellId cell : chain) is_in_chain[index_of(cell)] = false;
  return chain;
}

/// For each carrier, the cells that have it.
using Holders = std::vector<std::vector<std::size_t>>;

Holders holders_in(const Plan& plan, std::size_t carriers) {
  Holders holders(carriers);
  for (std::size_t cell = 0; cell < plan.size(); ++cell) {
    for (const Carrier carrier : plan[cell]) holders[index_of(carrier)].push_back(cell);
  }
  return holders;
}

/// Pairs each of the new plan's carriers with one of the old plan's.
class CarrierMatcher {
 public:
  CarrierMatcher(const Plan& old, const Plan& plan, std::size_t carriers)
      : old_(holders_in(old, carriers)),
        new_(holders_in(plan, carriers)),
        partner_(carriers),
        old_left_(carriers),
        new_left_(carriers) {
    std::iota(old_left_.begin(), old_left_.end(), 0);
    std::iota(new_left_.begin(), new_left_.end(), 0);
  }

  std::vector<std::size_t> run(const GoesOn& goes_on) {
    const bool is_wide = partner_.size() > kMostMatchedAtOnce;
    if (is_wide) pair_twins();
    for (std::size_t i = 0; i < new_left_.size(); ++i) partner_[new_left_[i]] = old_left_[i];
    for (std::size_t first = 0; first < new_left_.size() && (!is_wide || goes_on());
         first += kMostMatchedAtOnce)
      match_band(first, std::min(kMostMatchedAtOnce, new_left_.size() - first));
    return partner_;
  }

 private:
  /// Some best matching pairs any two carriers that the very same cells have.
  void pair_twins() {
    std::multimap<std::vector<std::size_t>, std::size_t> unpaired;
    for (const std::size_t before : old_left_) unpaired.emplace(old_[before], before);
    std::erase_if(new_left_, [&](std::size_t now) {
      const auto twin = unpaired.lower_bound(new_[now]);
      if (twin == unpaired.end() || twin->first != new_[now]) return false;
      partner_[now] = twin->second;
      unpaired.erase(twin);
      return true;
    });
    old_left_.clear();
    for (const auto& entry : unpaired) old_left_.push_back(entry.second);
    // Carriers with much the same cells then tend to fall in the same band.
    std::ranges::stable_sort(new_left_,
                             [&](std::size_t a, std::size_t b) { return new_[a] < new_[b]; });
  }

  void match_band(std::size_t first, std::size_t size) {
    std::map<std::size_t, std::vector<std::size_t>> old_ones_of;
    for (std::size_t before = 0; before < size; ++before) {
      for (const std::size_t cell : old_[old_left_[first + before]])
        old_ones_of[cell].push_back(before);
    }
    std::vector<std::int64_t> kept(size * size);
    for (std::size_t now = 0; now < size; ++now) {
      for (const std::size_t cell : new_[new_left_[first + now]]) {
        for (const std::size_t before : old_ones_of[cell]) ++kept[now * size + before];
      }
    }
    const std::vector<std::size_t> best = cheapest_matching(
        size, [&](std::size_t now, std::size_t before) { return -kept[now * size + before]; });
    for (std::size_t now = 0; now < size; ++now)
      partner_[new_left_[first + now]] = old_left_[first + best[now]];
  }

  Holders old_;
  Holders new_;
  std::vector<std::size_t> partner_;
  std::vector<std::size_t> old_left_;
  std::vector<std::size_t> new_left_;
};

}  // namespace

Plan harmonise_by_matching(const PlanningProblem& problem, const Plan& old, const Plan& plan,
                           const GoesOn& goes_on) {
  const std::vector<std::size_t> partner =
      CarrierMatcher(old, plan, problem.carriers()).run(goes_on);
  Plan result = plan;
  for (std::vector<Carrier>& own : result) {
    for (Carrier& carrier : own) carrier = id_at<Carrier>(partner[index_of(carrier)]);
    std::ranges::sort(own);
  }
  // Matching in bands can do worse than not at all.
  return changes_between(old, result).all <= changes_between(old, plan).all ? result : plan;
}

Plan harmonise_by_cells(const PlanningProblem& problem, const Plan& old, const Plan& plan) {
  return CellHarmoniser(problem, old, plan).run();
}

Plan harmonise_by_swaps(const PlanningProblem& problem, const Plan& old, const Plan& plan,
                        std::uint64_t steps, const GoesOn& goes_on) {
  CarrierMap map = problem.map_of(plan);
  const CarrierMap before = problem.map_of(old);
  Random random(1, Stream::planning);
  std::vector<bool> is_in_chain(plan.size());
  const auto any_carrier = [&] { return id_at<Carrier>(random.below(problem.carriers())); };
  for (std::uint64_t step = 0, tries = 0; step < steps; ++step) {
    const auto cell = id_at<CellId>(random.below(plan.size()));
    const std::vector<Carrier>& had = old[index_of(cell)];
    // Mostly one that the cell has lost, but swaps that gain nothing open the way for others.
    const Carrier a =
        had.empty() || random.chance(0.3) ? any_carrier() : had[random.below(had.size())];
    const Carrier b = any_carrier();
    if (map.has(cell, a) || !map.has(cell, b)) continue;
    if (++tries % kSwapsBetweenLooks == 0 && !goes_on()) break;

    const std::vector<CellId> chain = kempe_chain(map, cell, a, b, is_in_chain);
    step += chain.size();
    int regained = 0;
    for (const CellId member : chain) {
      const int if_a_comes =
          static_cast<int>(before.has(member, a)) - static_cast<int>(before.has(member, b));
      regained += map.has(member, a) ? -if_a_comes : if_a_comes;
    }
    if (regained < 0) continue;
    for (const CellId member : chain) {
      for (const Carrier carrier : {a, b}) map.set(member, carrier, !map.has(member, carrier));
    }
  }
  return map.plan();
}

}  // namespace cellbed
