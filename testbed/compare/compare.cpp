#include "testbed/compare/compare.h"

#include "base/write_file.h"
#include "testbed/compare/comparison.h"
#include "testbed/run_folder/run_folder.h"

namespace cellbed {

ExitStatus compare_runs(const Invocation& invocation, const std::vector<std::string>& folders) {
  // Before this command's own folder becomes runs/latest.
  std::vector<std::string> runs;
  runs.reserve(folders.size());
  for (const std::filesystem::path given : folders)
    runs.push_back(std::filesystem::is_symlink(given)
                       ? given.parent_path() / std::filesystem::read_symlink(given)
                       : given);
  const Comparison comparison(runs);

  const std::filesystem::path folder = create_run_folder(invocation.out);
  runs.insert(runs.begin(), {invocation.program, "compare"});
  write_file(folder / kCommandFile, shell_line(runs) + "\n");
  invocation.conclude(folder, "compare", table(comparison.rows()), comparison.to_json());
  write_file(folder / "compare.csv", comparison.to_csv());
  comparison.to_page().write_into(folder);
  return kFine;
}

}  // namespace cellbed
