#include "testbed/report/policy_words.h"

namespace cellbed {
namespace {

const char* words_for(ChannelPolicy policy) {
  switch (policy) {
    case ChannelPolicy::fixed: break;
    case ChannelPolicy::lcar:
      return " A station that runs out borrows a carrier that its neighbours can spare.";
    case ChannelPolicy::first_fit:
      return " The controller gives each call the lowest carrier that no nearby cell is using.";
    case ChannelPolicy::mpa:
      return " When a station runs out, the controller moves as many calls to other channels as it "
             "takes to make room.";
    case ChannelPolicy::pack:
      return " The controller gives each call the carrier that costs its neighbours least, and "
             "moves a few calls to keep the spectrum tidy.";
    case ChannelPolicy::clique:
      return " A call is admitted if no group of neighbouring cells would then have more calls "
             "than there are channels: an ideal, with no real channels.";
  }
  return "";
}

const char* words_for(PlanPolicy policy) {
  switch (policy) {
    case PlanPolicy::equal: break;
    case PlanPolicy::afa: return " The spectrum is planned once, for each cell's busiest time.";
    case PlanPolicy::trfa:
      return " As the load moves, the controller plans the spectrum again and shifts carriers "
             "between cells.";
  }
  return "";
}

const char* words_for(ZonePolicy policy) {
  switch (policy) {
    case ZonePolicy::overflow:
      return " Calls near a station have channels of their own, and use the others when those are "
             "full.";
    case ZonePolicy::separate:
      return " Calls near a station have channels of their own, and use no others.";
    case ZonePolicy::threshold:
      return " Calls near a station have channels of their own, and use the others only while "
             "enough stay free for distant calls.";
    case ZonePolicy::adaptive: break;
  }
  return " Calls near a station have channels of their own, and each station learns how many of "
         "the others to keep for distant calls.";
}

}  // namespace

std::string explain_policy(const Scenario& scenario) {
  const Policy& policy = scenario.policy;
  const bool has_inner_channels =
      scenario.spectrum.inner_carriers > 0 && !scenario.spectrum.has_regions;
  return std::string(policy.station->explanation) + words_for(policy.channels) +
         words_for(policy.plan) + (has_inner_channels ? words_for(policy.zones.policy) : "");
}

}  // namespace cellbed
