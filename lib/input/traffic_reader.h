#pragma once

#include <optional>
#include <span>

#include "input/field.h"
#include "model/geometry/sites.h"
#include "model/traffic.h"

namespace cellbed {

struct TrafficReading {
  Traffic traffic;
  std::optional<std::string> file_text;  ///< What `traffic.trace` or `traffic.file` held.
  std::vector<std::string> notes;
};

/// `cells` is empty if the network could not be read.
TrafficReading read_traffic(const Field& field, std::optional<std::size_t> cells,
                            std::span<const SiteLabels> labels, Problems& problems);

}  // namespace cellbed
