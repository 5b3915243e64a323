#pragma once

#include <string>
#include <vector>

#include "model/ids.h"

namespace cellbed {

struct LiveOptions {
  bool is_lockstep = false;
  std::string station_command;        ///< Empty: every station is ours.
  std::vector<CellId> command_cells;  ///< The stations that run it. Empty: all.
};

}  // namespace cellbed
