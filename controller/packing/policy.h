#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "controller/ledger/change.h"
#include "controller/packing/occupancy.h"
#include "model/regions.h"
#include "protocol/messages.h"

namespace cellbed {

struct Decision {
  std::vector<Change> changes;
  std::vector<Carrier> onto;  ///< Where a new call should go. Empty if it is blocked,
  Denial denial{};            ///< and then why.
};

inline const Decision kNoRoom{.denial = Denial::no_channel};
inline const Decision kUndecided{.denial = Denial::undecided};

/// A value of `policy.channels` that the controller carries out. It only decides; the controller
/// does the messaging.
class PackingPolicy {
 public:
  virtual ~PackingPolicy() = default;

  virtual Decision admit(CellId caller, Occupancy& occupancy) = 0;

  /// A call has ended in the cell.
  virtual std::vector<Change> tidy(CellId /*cell*/, Occupancy& /*occupancy*/) { return {}; }
  virtual bool tidies() const { return false; }
};

/// All of it must outlive the policy.
struct PackingProblem {
  const Scenario& scenario;
  const Conflicts& conflicts;
  const Plan& plan;  ///< What the cells hold at first.
  Regions regions{scenario};
};

/// The scenario's policy, which must be one that the controller carries out.
std::unique_ptr<PackingPolicy> make_packing_policy(const PackingProblem& problem);

std::unique_ptr<PackingPolicy> make_first_fit(const PackingProblem& problem);
std::unique_ptr<PackingPolicy> make_mpa(const PackingProblem& problem);
std::unique_ptr<PackingPolicy> make_pack(const PackingProblem& problem);
std::unique_ptr<PackingPolicy> make_clique_packing(const PackingProblem& problem);

/// Has the policy refuse the calls that `policy.reservation` holds back.
std::unique_ptr<PackingPolicy> with_trunk_reservation(std::unique_ptr<PackingPolicy> policy,
                                                      const PackingProblem& problem);

}  // namespace cellbed
