#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/ids.h"

namespace cellbed {

struct Spectrum {
  std::uint32_t carriers = 0;
  std::uint32_t channels_per_carrier = 1;

  /// False under `channels_per_station`: each station numbers carriers of its own from 1, and
  /// the network has no conflict sets.
  bool is_shared = true;

  std::size_t channels() const { return std::size_t{carriers} * channels_per_carrier; }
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
