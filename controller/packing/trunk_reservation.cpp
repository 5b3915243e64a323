// Borst and Whiting's trunk reservation: a call of the zone that is held back gets in only if each
// clique that it is in would still have so many carriers to spare.

#include <cmath>
#include <utility>

#include "base/random.h"
#include "controller/packing/inequalities.h"
#include "controller/packing/policy.h"

namespace cellbed {
namespace {

std::size_t usable_carriers(const Scenario& scenario) {
  return scenario.spectrum.carriers -
         static_cast<std::size_t>(scenario.policy.reservation.carriers);
}

class WithTrunkReservation final : public PackingPolicy {
 public:
  WithTrunkReservation(std::unique_ptr<PackingPolicy> policy, const PackingProblem& problem)
      : policy_(std::move(policy)),
        regions_(problem.regions),
        held_back_(problem.scenario.policy.reservation.held_back()),
        chance_of_more_(std::fmod(problem.scenario.policy.reservation.carriers, 1)),
        fewer_(problem.conflicts, usable_carriers(problem.scenario)),
        more_(problem.conflicts, usable_carriers(problem.scenario) - 1) {}

  Decision admit(CellId caller, Occupancy& occupancy) override {
    const bool is_held_back =
        regions_.zone_of(caller) == held_back_ &&
        (dice_.chance(chance_of_more_) ? more_ : fewer_).rule_out_for_certain(caller, occupancy);
    return is_held_back ? kNoRoom : policy_->admit(caller, occupancy);
  }

  std::vector<Change> tidy(CellId cell, Occupancy& occupancy) override {
    return policy_->tidy(cell, occupancy);
  }
  bool tidies() const override { return policy_->tidies(); }

 private:
  std::unique_ptr<PackingPolicy> policy_;
  Regions regions_;
  Zone held_back_;
  double chance_of_more_;
  Inequalities fewer_;  ///< With the whole number of carriers to spare,
  Inequalities more_;   ///< and with one more.
  Random dice_{1, Stream::zones};
};

}  // namespace

std::unique_ptr<PackingPolicy> with_trunk_reservation(std::unique_ptr<PackingPolicy> policy,
                                                      const PackingProblem& problem) {
  return std::make_unique<WithTrunkReservation>(std::move(policy), problem);
}

}  // namespace cellbed
