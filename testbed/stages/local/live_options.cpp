#include "testbed/stages/local/live_options.h"

#include <fmt/format.h>

namespace cellbed {

std::vector<std::string> LiveOptions::flags() const {
  std::vector<std::string> words;
  if (is_lockstep) words.emplace_back("--lockstep");
  if (!station_command.empty()) words.insert(words.end(), {"--station-command", station_command});
  if (!command_cells.empty())
    words.insert(words.end(), {"--station-cells", fmt::to_string(fmt::join(command_cells, ","))});
  return words;
}

}  // namespace cellbed
