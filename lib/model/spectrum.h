#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/ids.h"
#include "model/zones.h"

namespace cellbed {

struct Spectrum {
  std::uint32_t carriers = 0;
  std::uint32_t channels_per_carrier = 1;

  /// False under `channels_per_station`: each station numbers carriers of its own from 1, and
  /// the network has no conflict sets.
  bool is_shared = true;

  /// These reach only the inner zone, and are numbered after the others. Each station has them all,
  std::uint32_t inner_carriers = 0;
  /// unless reuse varies. They are then the same carriers again, at low power; see Regions.
  bool has_regions = false;

  std::size_t all_carriers() const { return std::size_t{carriers} + inner_carriers; }
  std::size_t channels() const { return all_carriers() * channels_per_carrier; }
  Zone zone_of(Carrier carrier) const {
    return number(carrier) > carriers ? Zone::inner : Zone::outer;
  }
  Zone zone_of(Channel channel) const {
    return number(channel) > carriers * channels_per_carrier ? Zone::inner : Zone::outer;
  }
};

/// Channels are numbered carrier by carrier.
constexpr Carrier carrier_of(Channel channel, std::uint32_t channels_per_carrier) {
  return Carrier{(number(channel) - 1) / channels_per_carrier + 1};
}

constexpr Channel first_channel_of(Carrier carrier, std::uint32_t channels_per_carrier) {
  return id_at<Channel>(index_of(carrier) * channels_per_carrier);
}

/// The carriers of each cell, in cell order.
using Plan = std::vector<std::vector<Carrier>>;

}  // namespace cellbed
