#include "model/station_policy.h"

#include <algorithm>
#include <array>

namespace cellbed {
namespace {

using Takers = StationPolicy::Takers;
using Targets = StationPolicy::Targets;

double most_free_channels(std::uint32_t free_channels, double /*delta_l*/) {
  return -static_cast<double>(free_channels);
}

double least_delta_l(std::uint32_t /*free_channels*/, double delta_l) { return delta_l; }

// clang-format off
constexpr std::array kPolicies = std::to_array<StationPolicy>({
    {"nearest", "the nearest station, or none", Takers::nearest, Targets::none, most_free_channels,
     "Each call asks only the nearest station."},
    {"dr", "directed retry", Takers::all_heard, Targets::none, most_free_channels,
     "A call that hears several stations goes to the one with the most free channels."},
    {"dh", "directed handoff", Takers::all_heard, Targets::around_nearest, most_free_channels,
     "A call goes where the most channels are free. If that station is out of its reach, another "
     "call is handed off to it, and the new call takes the place that this leaves."},
    {"in", "immediate neighbourhood", Takers::all_heard, Targets::none, least_delta_l,
     "Each station knows its ΔL: how many more calls it expects to lose if one more channel is "
     "taken. A call goes to the station that it hears with the smallest ΔL."},
    {"en", "extended neighbourhood", Takers::all_heard, Targets::all_neighbours, least_delta_l,
     "Each station tells its neighbours its ΔL: how many more calls it expects to lose if one more "
     "channel is taken. A new call's load goes where ΔL is smallest, if need be by handing another "
     "call off."},
    {"chain", "shortest chain of handoffs", Takers::all_heard, Targets::chain, least_delta_l,
     "A call goes to the station that would miss a channel least (the smallest ΔL). If all that it "
     "hears are full, the shortest chain of handoffs to a free channel makes room."},
});
// clang-format on

}  // namespace

std::span<const StationPolicy> station_policies() { return kPolicies; }

const StationPolicy* find_station_policy(std::string_view name) {
  const auto* found = std::ranges::find(kPolicies, name, &StationPolicy::name);
  return found == kPolicies.end() ? nullptr : found;
}

}  // namespace cellbed
