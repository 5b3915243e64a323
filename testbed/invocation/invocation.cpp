#include "testbed/invocation/invocation.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/version.h"
#include "base/write_file.h"
#include "testbed/render/format.h"
#include "testbed/run_folder/run_folder.h"

namespace cellbed {

void Invocation::tell_notes(const std::vector<std::string>& notes) const {
  for (const std::string& note : notes) console.tell("note: " + note);
}

void Invocation::write_command(const std::filesystem::path& folder, const std::string& verb,
                               const std::vector<std::string>& flags) const {
  std::vector<std::string> words{program, verb, folder / kScenarioFile};
  words.insert(words.end(), flags.begin(), flags.end());
  write_file(folder / kCommandFile, shell_line(words) + "\n");
}

void Invocation::conclude(const std::filesystem::path& folder, const std::string& verb,
                          const std::string& text, const Json& fields) const {
  Json summary{{"version", kRunFolderVersion}, {"cellbed", version()}, {"command", verb}};
  summary.update(fields);
  summary["folder"] = folder.string();
  // First, so that the result is not lost if the disk is full.
  console.show_result(fmt::format("{}\nRun folder: {}\n", text, folder.string()), summary);
  write_file(folder / kSummaryFile, dump(summary));
}

}  // namespace cellbed
