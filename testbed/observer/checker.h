#pragma once

#include "testbed/observer/audit.h"
#include "testbed/observer/call_ledger.h"
#include "testbed/observer/channel_ledger.h"

namespace cellbed {

/// Holds the six rules over a history, given in an order that puts no effect before its cause.
/// It knows the scenario and the events, and shares no code with the nodes that it checks.
class Checker {
 public:
  explicit Checker(const Scenario& scenario)
      : scenario_(scenario),
        channels_(scenario, verdict_),
        calls_(scenario, channels_, verdict_),
        audit_(scenario, channels_, calls_, verdict_) {}
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;

  void observe(const Event& event);

  /// The history has no `fault_began`, so a fault may have struck at any time.
  void expect_unrecorded_faults() { calls_.on_fault(); }

  /// Whether these events, as the audit, would break no rule now.
  bool would_pass(std::span<const Event> audit) const;

  /// So far. Only a history that has reached its `run_ended` has been checked in full.
  const Verdict& verdict() const { return verdict_; }

 private:
  void on_killed(NodeId node);
  void on_run_ended(const Event& event);

  const Scenario& scenario_;
  Verdict verdict_;
  ChannelLedger channels_;
  CallLedger calls_;
  Audit audit_;
};

}  // namespace cellbed
