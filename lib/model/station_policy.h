#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace cellbed {

/// A value of `policy.station`. It only ranks; the station around it does the messaging.
struct StationPolicy {
  /// Which of the stations that a mobile hears may take its call.
  enum class Takers { nearest, all_heard };

  /// Where a taker may hand off one of its calls, to take the new call in its place.
  enum class Targets {
    none,
    around_nearest,
    all_neighbours,
    chain,  ///< Any neighbour, which may hand off in its turn. Only a full station does so.
  };

  using Cost = double (*)(std::uint32_t free_channels, double delta_l);

  std::string_view name;
  std::string_view summary;
  Takers takers{};
  Targets targets{};

  /// What it costs to fill one more channel of a station that has some free. The least cost wins.
  Cost cost = nullptr;

  std::string_view explanation;  ///< For somebody who has not read the papers.

  /// Stations exchange reports only under a policy that can use them.
  bool hands_off() const { return targets != Targets::none; }
  bool chains() const { return targets == Targets::chain; }
};

/// The default comes first.
std::span<const StationPolicy> station_policies();

/// Null for an unknown name.
const StationPolicy* find_station_policy(std::string_view name);

}  // namespace cellbed
