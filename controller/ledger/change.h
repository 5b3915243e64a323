#pragma once

#include <vector>

#include "base/ids.h"

namespace cellbed {

/// One cell's part in a transfer of spectrum. Each list is in order.
struct Change {
  CellId cell{};
  std::vector<Carrier> gives_up;
  std::vector<Carrier> takes;
  std::vector<Carrier> onto;  ///< Where the calls on what it gives up should go.
};

}  // namespace cellbed
