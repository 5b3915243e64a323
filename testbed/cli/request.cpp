#include <cstdio>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "demo_scenario.h"
#include "model/util/text.h"
#include "runtime/live/program.h"
#include "testbed/cli/commands.h"
#include "testbed/report/format.h"
#include "testbed/report/run_folder.h"
#include "testbed/report/summary.h"

namespace cellbed {

ScenarioSource Request::scenario_source() const {
  if (target.empty()) return {"(built-in scenario)", kDemoScenario, set_flags(assignments)};
  return ScenarioSource::from_file(target, set_flags(assignments));
}

Tls Request::credentials() const { return tls.empty() ? nullptr : read_credentials(tls); }

Inspector Request::inspector() const {
  if (!parse_address(target))
    throw InputError(fmt::format("expected HOST:PORT, not {}", in_quotes(target)));
  return Inspector(target, NodeId::none, credentials());
}

std::vector<std::string> Request::live_flags() const {
  std::vector<std::string> flags;
  if (live.is_lockstep) flags.emplace_back("--lockstep");
  if (!live.station_command.empty())
    flags.insert(flags.end(), {"--station-command", live.station_command});
  if (!live.command_cells.empty())
    flags.insert(flags.end(),
                 {"--station-cells", fmt::to_string(fmt::join(live.command_cells, ","))});
  return flags;
}

void Request::print(const std::string& text, const Json& json) const {
  std::fputs(text.c_str(), wants_json ? stderr : stdout);
  if (wants_json) std::fputs(dump(json).c_str(), stdout);
}

void Request::write_command(const std::filesystem::path& folder, const std::string& verb,
                            const std::vector<std::string>& flags) const {
  std::vector<std::string> words{program, verb, folder / kScenarioFile};
  words.insert(words.end(), flags.begin(), flags.end());
  write_file(folder / kCommandFile, shell_line(words) + "\n");
}

void Request::conclude(const std::filesystem::path& folder, const std::string& verb,
                       const std::string& text, const Json& fields) const {
  Json summary{{"version", kRunFolderVersion}, {"cellbed", version()}, {"command", verb}};
  summary.update(fields);
  summary["folder"] = folder.string();
  // First, so that the result is not lost if the disk is full.
  print(fmt::format("{}\nRun folder: {}\n", text, folder.string()), summary);
  write_file(folder / kSummaryFile, dump(summary));
}

void print_notes(const LoadedScenario& loaded) {
  for (const std::string& note : loaded.notes) fmt::print(stderr, "note: {}\n", note);
}

}  // namespace cellbed
