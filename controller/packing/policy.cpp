#include "controller/packing/policy.h"

#include <stdexcept>

namespace cellbed {

namespace {

std::unique_ptr<PackingPolicy> make_plain_policy(const PackingProblem& problem) {
  switch (problem.scenario.policy.channels) {
    case ChannelPolicy::first_fit: return make_first_fit(problem);
    case ChannelPolicy::mpa: return make_mpa(problem);
    case ChannelPolicy::pack: return make_pack(problem);
    case ChannelPolicy::clique: return make_clique_packing(problem);
    default: break;
  }
  throw std::logic_error("the controller has no part in this channel policy");
}

}  // namespace

std::unique_ptr<PackingPolicy> make_packing_policy(const PackingProblem& problem) {
  return problem.scenario.policy.reservation.carriers == 0
             ? make_plain_policy(problem)
             : with_trunk_reservation(make_plain_policy(problem), problem);
}

}  // namespace cellbed
