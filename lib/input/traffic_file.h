#pragma once

#include <span>
#include <string>
#include <vector>

#include "input/field.h"
#include "model/geometry/sites.h"
#include "model/traffic.h"

namespace cellbed {

struct TrafficFile {
  std::vector<Period> periods;  ///< Empty after a mistake.
  std::string text;
  std::vector<std::string> notes;
};

/// Reads `traffic.file`, with the keys beside it that say how.
TrafficFile read_traffic_file(Section& traffic, std::size_t cells,
                              std::span<const SiteLabels> labels, Problems& problems);

}  // namespace cellbed
