#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "testbed/observer/channel_ledger.h"

namespace cellbed {

/// Holds rule 6, from what the stations show once every call has ended and every fault has healed.
class Audit {
 public:
  Audit(const Scenario& scenario, const ChannelLedger& channels, Verdict& verdict)
      : scenario_(scenario), channels_(channels), verdict_(verdict) {}

  void on_inspected(const Event& event);
  void on_audited(const Event& event);

  /// A release that was still on its way at the audit is no leak.
  void on_released(Place place) {
    if (!suspects_.empty())
      std::erase_if(suspects_, [&](const auto& suspect) { return suspect.first == place; });
  }

  void on_run_ended(const Event& event);

  bool has_taken_place() const { return has_taken_place_; }

 private:
  void check_channels(CellId cell, const Event& event);
  void check_table(CellId cell, const Event& event);

  /// What `reader` believes of `cell`. Empty if it takes that neighbour for silent.
  std::optional<Report> belief(CellId reader, CellId cell) const;

  const Scenario& scenario_;
  const ChannelLedger& channels_;
  Verdict& verdict_;
  std::map<std::pair<CellId, CellId>, Report> beliefs_;
  std::vector<std::pair<Place, CallId>> suspects_;
  bool has_taken_place_ = false;
};

}  // namespace cellbed
