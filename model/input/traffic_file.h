#pragma once

#include <string>
#include <vector>

#include "model/input/field.h"
#include "model/traffic.h"

namespace cellbed {

struct TrafficFile {
  std::vector<Period> periods;  ///< Empty after a mistake.
  std::string text;
  std::vector<std::string> notes;
};

/// Reads `traffic.file`, with the keys beside it that say how.
TrafficFile read_traffic_file(Section& traffic, std::size_t cells, Problems& problems);

}  // namespace cellbed
