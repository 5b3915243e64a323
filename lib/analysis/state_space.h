#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "analysis/loss_networks.h"

namespace cellbed {

/// Renumberings of the cells under which a network stays the same. They form a group.
using Symmetries = std::vector<std::vector<std::size_t>>;

/// Every way in which the carriers can serve so many calls in each cell. State 0 has none.
class StateSpace {
 public:
  /// Throws OutOfReach if states times cells would be more than `most_entries`.
  /// Of the states that `symmetries` turn into each other, it keeps one.
  StateSpace(const LossNetwork& network, double most_entries, const Symmetries& symmetries = {});

  std::size_t size() const { return calls_.size() / cells_; }
  std::size_t cells() const { return cells_; }
  std::size_t entries() const { return calls_.size(); }
  std::size_t most_calls() const { return most_calls_; }

  std::uint32_t calls(std::size_t state, std::size_t cell) const {
    return calls_[state * cells_ + cell];
  }

  /// The state with one more call in the cell, or 0 if there is no room for it.
  std::uint32_t after_call(std::size_t state, std::size_t cell) const {
    return next_[state * cells_ + cell];
  }

  /// The state with one call less in the cell, or 0 if it has none.
  std::uint32_t after_hang_up(std::size_t state, std::size_t cell) const {
    return previous_[state * cells_ + cell];
  }

  /// By cell, when every call is admitted that there is room for. Only with no symmetries.
  std::vector<double> blocking_under_packing(std::span<const double> erlangs) const;

 private:
  class Builder;

  std::size_t cells_;
  std::size_t most_calls_ = 0;
  std::vector<std::uint32_t> calls_;
  std::vector<std::uint32_t> next_;
  std::vector<std::uint32_t> previous_;
};

/// At an effort of 1: about 300 MB.
inline constexpr double kMostStateEntries = 2e7;

}  // namespace cellbed
