#include "analysis/cliques.h"

#include <algorithm>
#include <iterator>

#include "analysis/budget.h"

// Bron and Kerbosch's search with a pivot. Boost.Graph's has neither that nor a way to stop it.

namespace cellbed {
namespace {

constexpr std::uint64_t kCliqueSteps = 500'000'000;
constexpr std::size_t kMostCliqueMembers = 5'000'000;
constexpr std::size_t kCliquesForEachCell = 4;

class CliqueSearch {
 public:
  CliqueSearch(const Conflicts& conflicts, double effort)
      : conflicts_(conflicts),
        budget_(static_cast<std::uint64_t>(effort * kCliqueSteps)),
        most_members_(static_cast<std::size_t>(effort * kMostCliqueMembers)) {}

  Cliques run() {
    for (std::size_t i = 0; i < conflicts_.size() && result_.are_all; ++i) {
      const auto first = id_at<CellId>(i);
      const std::span<const CellId> rivals = conflicts_.rivals(first);
      const auto later = std::ranges::upper_bound(rivals, first);
      members_ = {first};
      grow({later, rivals.end()}, {rivals.begin(), later});
    }
    return std::move(result_);
  }

 private:
  using Cells = std::vector<CellId>;

  /// Any clique that holds one of `tried` has been found already.
  void grow(Cells candidates, Cells tried) {
    if (candidates.empty() && tried.empty()) {
      std::ranges::sort(result_.found.emplace_back(members_));
      members_found_ += members_.size();
    }
    for (const CellId cell : worth_trying(candidates, tried)) {
      result_.are_all = !budget_.is_spent() && members_found_ < most_members_;
      if (!result_.are_all) return;
      members_.push_back(cell);
      grow(rivals_among(candidates, cell), rivals_among(tried, cell));
      members_.pop_back();
      std::erase(candidates, cell);
      tried.insert(std::ranges::lower_bound(tried, cell), cell);
    }
  }

  /// A maximal clique holds the pivot or a cell that is not its rival.
  Cells worth_trying(const Cells& candidates, const Cells& tried) {
    Cells most;
    for (const Cells* pivots : {&tried, &candidates}) {
      for (const CellId pivot : *pivots) {
        if (Cells rivals = rivals_among(candidates, pivot); rivals.size() > most.size())
          most = std::move(rivals);
      }
    }
    Cells rest;
    std::ranges::set_difference(candidates, most, std::back_inserter(rest));
    return rest;
  }

  Cells rivals_among(const Cells& cells, CellId cell) {
    budget_.spend(cells.size() + conflicts_.rivals(cell).size());
    Cells both;
    std::ranges::set_intersection(cells, conflicts_.rivals(cell), std::back_inserter(both));
    return both;
  }

  const Conflicts& conflicts_;
  Budget budget_;
  std::size_t most_members_;
  Cells members_;
  std::size_t members_found_ = 0;
  Cliques result_;
};

/// Adds the earliest cell that fits, until none does.
Clique maximal_clique_with(CellId first, CellId second, const Conflicts& conflicts) {
  Clique clique{first};
  std::vector<CellId> candidates(conflicts.rivals(first).begin(), conflicts.rivals(first).end());
  for (CellId next = second; !candidates.empty();
       next = candidates.empty() ? next : candidates.front()) {
    clique.push_back(next);
    std::erase_if(candidates, [&](CellId cell) {
      return !std::ranges::binary_search(conflicts.rivals(next), cell);
    });
  }
  std::ranges::sort(clique);
  return clique;
}

}  // namespace

Cliques maximal_cliques(const Conflicts& conflicts) { return CliqueSearch(conflicts, 1).run(); }

std::vector<Clique> covering_cliques(const Conflicts& conflicts, double effort) {
  Cliques all = CliqueSearch(conflicts, effort).run();
  std::vector<Clique>& found = all.found;
  if (all.are_all && found.size() <= kCliquesForEachCell * conflicts.size())
    return std::move(found);

  std::vector<Clique> chosen;
  std::vector<std::vector<bool>> is_covered;  // By cell, and then by rival.
  for (const CellId cell : IdRange<CellId>{conflicts.size()})
    is_covered.emplace_back(conflicts.rivals(cell).size());
  const auto choose_if_of_use = [&](const Clique& clique) {
    bool is_of_use = clique.size() == 1;
    for (const CellId cell : clique) {
      const std::span<const CellId> rivals = conflicts.rivals(cell);
      for (const CellId other : clique) {
        if (other == cell) continue;
        auto pair =
            is_covered[index_of(cell)][std::ranges::lower_bound(rivals, other) - rivals.begin()];
        is_of_use = is_of_use || !pair;
        pair = true;
      }
    }
    if (is_of_use) chosen.push_back(clique);
  };
  std::ranges::stable_sort(found, std::greater{}, &Clique::size);
  std::ranges::for_each(found, choose_if_of_use);
  for (const CellId cell : IdRange<CellId>{conflicts.size()}) {
    const std::span<const CellId> rivals = conflicts.rivals(cell);
    for (std::size_t i = 0; i < rivals.size(); ++i) {
      if (!is_covered[index_of(cell)][i])
        choose_if_of_use(maximal_clique_with(cell, rivals[i], conflicts));
    }
  }
  return chosen;
}

}  // namespace cellbed
