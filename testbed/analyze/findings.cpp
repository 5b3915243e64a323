#include "testbed/analyze/findings.h"

#include <algorithm>

#include <fmt/core.h>

#include "testbed/render/format.h"

namespace cellbed {

Finding share(double blocking) { return {blocking, small_percent(blocking)}; }
Finding per_channel(double erlangs) {
  return {erlangs, significant(erlangs) + " Erlangs a channel"};
}

Finding by_cell(const Blocking& blocking) {
  const auto [least, most] = std::ranges::minmax(blocking.by_cell);
  Finding finding{{{"blocking", blocking.overall}, {"by_cell", blocking.by_cell}},
                  small_percent(blocking.overall)};
  if (small_percent(least) != small_percent(most))
    finding.text += fmt::format(" (cells: {} to {})", small_percent(least), small_percent(most));
  return finding;
}

Finding by_zone(const ZoneBlocking& zones, double inner_share) {
  Finding finding{{{"blocking", zones.overall(inner_share)}},
                  small_percent(zones.overall(inner_share))};
  if (inner_share == 0) return finding;
  finding.value.update({{"inner", zones.inner}, {"outer", zones.outer}, {"worse", zones.worse()}});
  finding.text +=
      fmt::format(" (inner {}, outer {})", small_percent(zones.inner), small_percent(zones.outer));
  return finding;
}

Finding with(Finding finding, const nlohmann::ordered_json& fields, const std::string& text) {
  finding.value.update(fields);
  finding.text += text;
  return finding;
}

Finding with_split(Finding finding, ZoneChannels channels) {
  return with(std::move(finding),
              {{"inner_channels", channels.inner}, {"outer_channels", channels.outer}},
              fmt::format(", with {} inner and {} outer channels", channels.inner, channels.outer));
}

}  // namespace cellbed
