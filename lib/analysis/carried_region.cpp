#include "analysis/carried_region.h"

#include <cellbed/erlang.h>
#include <cellbed/two_zones.h>

namespace cellbed {

CarriedRegion carried_region(std::array<double, 2> erlangs, std::size_t channels) {
  const auto carried = [&](double load) { return load * (1 - erlang_b(load, channels)); };
  const double load = erlangs[0] + erlangs[1];
  const double first = carried(erlangs[0]);
  const double second = carried(erlangs[1]);
  const double both = carried(load);
  CarriedRegion region{{{0, second}, {both - second, second}, {first, both - first}, {first, 0}}};

  // A zone with no channels of its own is a stream that is admitted only below a threshold.
  const auto add_corner = [&](std::size_t held_back, std::size_t threshold) {
    const ZoneBlocking blocking =
        TwoZoneCell{{0, channels}, load, erlangs.at(held_back) / load}.blocking(
            static_cast<double>(threshold));
    std::array<double, 2>& corner = region.achievable.emplace_back(erlangs);
    corner.at(held_back) *= 1 - blocking.inner;
    corner.at(1 - held_back) *= 1 - blocking.outer;
  };
  for (std::size_t threshold = 0; threshold <= channels; ++threshold) add_corner(0, threshold);
  for (std::size_t threshold = channels; threshold-- > 0;) add_corner(1, threshold);
  return region;
}

}  // namespace cellbed
