#include "testbed/cli/commands.h"
#include "testbed/report/comparison.h"
#include "testbed/report/run_folder.h"

namespace cellbed {

ExitStatus compare_command(const Request& request) {
  // Before this command's own folder becomes runs/latest.
  std::vector<std::string> runs;
  for (const std::filesystem::path given : request.folders)
    runs.push_back(std::filesystem::is_symlink(given)
                       ? given.parent_path() / std::filesystem::read_symlink(given)
                       : given);
  const Comparison comparison(runs);

  const std::filesystem::path folder = create_run_folder(request.out);
  runs.insert(runs.begin(), {request.program, "compare"});
  write_file(folder / kCommandFile, shell_line(runs) + "\n");
  request.conclude(folder, "compare", table(comparison.rows()), comparison.to_json());
  write_file(folder / "compare.csv", comparison.to_csv());
  comparison.to_page().write_into(folder);
  return kFine;
}

}  // namespace cellbed
