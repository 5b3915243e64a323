#include "analysis/state_space.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include <fmt/core.h>

#include "base/text.h"

namespace cellbed {

/// Lists the states in dictionary order, in a tree with a level for each cell. A state needs one
/// carrier more than the best that is left when some independent set has been given one.
class StateSpace::Builder {
 public:
  Builder(StateSpace& space, const LossNetwork& network, double most_states)
      : space_(space),
        network_(network),
        sets_(independent_sets(network)),
        most_states_(most_states),
        calls_(space.cells_),
        other_(space.cells_),
        first_child_(space.cells_) {}

  void run(const Symmetries& symmetries) {
    const auto widest = static_cast<double>(std::ranges::max(sets_, {}, &SmallSet::size).size());
    if (std::pow(static_cast<double>(channels_of(network_) + 1), widest) > most_states_) give_up();
    branch(0, 0);
    link(keep_one_of_each(symmetries));
  }

 private:
  using Calls = std::vector<std::uint32_t>;

  /// Returns, for each listed state, the number of the one that stands for it.
  std::vector<std::uint32_t> keep_one_of_each(const Symmetries& symmetries) {
    const std::size_t cells = space_.cells_;
    std::vector<std::uint32_t> kept_as(needs_.size());
    std::uint32_t kept = 0;
    for (std::uint32_t state = 0; state < kept_as.size(); ++state) {
      std::copy_n(&space_.calls_[state * cells], cells, calls_.begin());
      std::uint32_t first = state;
      for (auto turn = symmetries.begin(); turn != symmetries.end() && first == state; ++turn) {
        for (std::size_t cell = 0; cell < cells; ++cell) other_[cell] = calls_[(*turn)[cell]];
        first = std::min(first, *find(other_));
      }
      kept_as[state] = first < state ? kept_as[first] : kept;
      if (first == state) std::ranges::copy(calls_, &space_.calls_[kept++ * cells]);
    }
    space_.calls_.resize(kept * cells);
    return kept_as;
  }

  void link(const std::vector<std::uint32_t>& kept_as) {
    const std::size_t cells = space_.cells_;
    const auto neighbour = [&](std::size_t cell, int change) {
      other_[cell] += change;
      const std::uint32_t found = kept_as[find(other_).value_or(0)];
      other_[cell] -= change;
      return found;
    };
    space_.next_.reserve(space_.entries());
    space_.previous_.reserve(space_.entries());
    for (std::size_t state = 0; state < space_.size(); ++state) {
      std::copy_n(&space_.calls_[state * cells], cells, other_.begin());
      space_.most_calls_ = std::max(space_.most_calls_,
                                    std::accumulate(other_.begin(), other_.end(), std::size_t{0}));
      for (std::size_t cell = 0; cell < cells; ++cell) {
        space_.next_.push_back(neighbour(cell, 1));
        space_.previous_.push_back(other_[cell] > 0 ? neighbour(cell, -1) : 0);
      }
    }
  }

  /// `carriers` is what the calls so far need, with none in this cell or the later ones.
  void branch(std::size_t cell, std::size_t carriers) {
    if (cell == calls_.size()) {
      if (static_cast<double>(needs_.size()) >= most_states_) give_up();
      needs_.push_back(carriers);
      space_.calls_.insert(space_.calls_.end(), calls_.begin(), calls_.end());
      return;
    }
    first_child_[cell].push_back(nodes_below(cell));
    while (carriers <= network_.carriers) {
      branch(cell + 1, carriers);
      ++calls_[cell];
      carriers = need_with_a_call_more_in(cell, carriers);
    }
    calls_[cell] = 0;
  }

  std::size_t need_with_a_call_more_in(std::size_t cell, std::size_t before) {
    const auto width = static_cast<std::uint32_t>(network_.channels_per_carrier);
    const auto leaves_less = [&](SmallSet set) {
      if (!set.contains(cell)) return false;
      other_ = calls_;
      for (const std::size_t member : set) other_[member] -= std::min(width, other_[member]);
      return needs_[*find(other_)] < before;  // It has no more calls than the state before had.
    };
    return std::ranges::any_of(sets_, leaves_less) ? before : before + 1;
  }

  std::uint32_t nodes_below(std::size_t cell) const {
    return cell + 1 < calls_.size() ? first_child_[cell + 1].size() : needs_.size();
  }

  std::optional<std::uint32_t> find(const Calls& calls) const {
    std::uint32_t node = 0;
    for (std::size_t cell = 0; cell < calls.size(); ++cell) {
      const std::vector<std::uint32_t>& firsts = first_child_[cell];
      const std::uint32_t end = node + 1 < firsts.size() ? firsts[node + 1] : nodes_below(cell);
      node = firsts[node] + calls[cell];
      if (node >= end) return std::nullopt;
    }
    return node;
  }

  [[noreturn]] void give_up() const {
    throw OutOfReach(
        fmt::format("on {} with {}, there are more than the {} states that it has time for",
                    counted(calls_.size(), "cell"), counted(channels_of(network_), "channel"),
                    with_commas(static_cast<std::uint64_t>(most_states_))));
  }

  StateSpace& space_;
  const LossNetwork& network_;
  std::vector<SmallSet> sets_;
  double most_states_;
  Calls calls_;
  Calls other_;
  std::vector<std::vector<std::uint32_t>> first_child_;  ///< By level, and then by node.
  std::vector<std::uint32_t> needs_;                     ///< Carriers, by state.
};

StateSpace::StateSpace(const LossNetwork& network, double most_entries,
                       const Symmetries& symmetries)
    : cells_(network.erlangs.size()) {
  constexpr double kMostForAnIndex = 4e9;
  Builder(*this, network,
          std::clamp(most_entries / static_cast<double>(cells_), 0.0, kMostForAnIndex))
      .run(symmetries);
}

/// The chain is reversible, so a state's weight is the product of the cells' Poisson terms.
std::vector<double> StateSpace::blocking_under_packing(std::span<const double> erlangs) const {
  std::vector<std::vector<double>> log_terms(cells_, {0});
  for (std::size_t cell = 0; cell < cells_; ++cell) {
    for (std::size_t count = 1; count <= most_calls_; ++count)
      log_terms[cell].push_back(log_terms[cell].back() +
                                std::log(erlangs[cell] / static_cast<double>(count)));
  }
  std::vector<double> logs(size());
  for (std::size_t state = 0; state < size(); ++state) {
    for (std::size_t cell = 0; cell < cells_; ++cell)
      logs[state] += log_terms[cell][calls(state, cell)];
  }
  const double peak = std::ranges::max(logs);
  double total = 0;
  std::vector<double> blocking(cells_);
  for (std::size_t state = 0; state < size(); ++state) {
    const double weight = std::exp(logs[state] - peak);
    total += weight;
    for (std::size_t cell = 0; cell < cells_; ++cell)
      blocking[cell] += after_call(state, cell) == 0 ? weight : 0;
  }
  for (double& share : blocking) share /= total;
  return blocking;
}

}  // namespace cellbed
