#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "model/scenario.h"
#include "protocol/messages.h"

namespace cellbed {

/// The cells' loads, from the calls that their stations report. It averages the last few windows,
/// and forgets them when a new one is too different to be chance.
class LoadEstimator {
 public:
  enum class News { none, same_loads, new_loads };

  /// Whether a station is in touch, so that its silence for a window means that it had no calls.
  using IsHeard = std::function<bool(CellId)>;

  /// `expected` counts as a few windows of evidence, so that noise alone does not upset a plan.
  LoadEstimator(const Scenario& scenario, Loads expected);

  /// Says what a window has shown, if the report closes one.
  News add(CellId cell, const LoadReport& report, const IsHeard& is_heard);

  const Loads& loads() const { return loads_; }

  /// The standard error of a load.
  double error_of(CellId cell) const;

  /// Of the last window's calls.
  double share_that_found_it_full() const { return share_full_; }

 private:
  struct Sample {
    double seconds = 0;
    double calls = 0;
  };
  using Window = std::vector<Sample>;  ///< By cell.

  News close(const IsHeard& is_heard);
  bool is_surprising(const Window& window) const;
  Sample remembered(std::size_t cell) const;

  Duration length_;
  double holding_seconds_;
  Loads loads_;
  double share_full_ = 0;
  std::deque<Window> windows_;
  Window open_;
  double open_full_ = 0;
  std::optional<std::int64_t> open_index_;  ///< Of the time at which its reports were sent.
  std::int64_t closed_index_ = 0;
  std::vector<bool> was_heard_;  ///< By cell, when the last window closed.
};

}  // namespace cellbed
