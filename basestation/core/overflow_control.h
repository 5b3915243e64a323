#pragma once

#include <map>
#include <optional>

#include "basestation/core/load_gauge.h"
#include "protocol/messages.h"

namespace cellbed {

/// `policy.zones`: decides when an inner call that finds no inner channel may have an outer one.
class OverflowControl {
 public:
  /// `can_make_room` if a full station may still take a call, by a handoff or through its scheme.
  OverflowControl(const Settings& settings, bool can_make_room);

  /// How many of the `outer` channels must still be free after the call has one. Empty if it may
  /// never have any. A call always gets the same answer in the same state.
  std::optional<std::uint32_t> spare_needed(CallId call, std::uint32_t outer) const;

  /// A call has come up in the cell, and the station has room for it or not. Returns whether the
  /// threshold has been reconsidered.
  bool on_arrival(Zone zone, bool has_room, std::uint32_t outer, Time now);
  void on_release(Duration held, bool has_ended) { gauge_.on_release(held, has_ended); }

  /// The station has turned a new call of its own cell away, after all that it could do.
  void on_refusal(Zone zone);

  /// T + q.
  double threshold(std::uint32_t outer) const;

 private:
  void fit_the_model();
  void take_the_papers_step(std::uint32_t outer);

  ZoneSettings settings_;
  std::size_t inner_channels_;
  LoadGauge gauge_;

  std::optional<ByZone<double>> erlangs_;         ///< What the model takes the loads to be.
  mutable std::map<std::uint32_t, double> best_;  ///< Its thresholds, by the outer channels held.

  /// How far to go from no threshold to the model's. The model takes a full station to block, so
  /// one that can make room learns this from its refusals.
  std::optional<double> trust_;

  std::uint32_t calls_to_go_;
  std::uint32_t next_window_;
  ByZone<double> offered_;
  ByZone<double> refused_;
  std::optional<double> last_gap_;
  double last_step_ = 0;
};

}  // namespace cellbed
