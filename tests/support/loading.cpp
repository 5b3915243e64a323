#include <cstdlib>
#include <fstream>
#include <stdexcept>

#include "tests/support/support.h"

namespace cellbed::test {

LoadedScenario load(const std::string& yaml, const std::vector<std::string>& assignments) {
  return load_scenario({"test.yaml", yaml, set_flags(assignments)});
}

LoadedScenario load_shipped(const std::string& name, const std::vector<std::string>& assignments) {
  return load_scenario(
      ScenarioSource::from_file(SCENARIO_FOLDER + name + ".yaml", set_flags(assignments)));
}

ScratchFolder::ScratchFolder() {
  std::string pattern = std::filesystem::temp_directory_path() / "cellbed-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() { std::filesystem::remove_all(path_); }

std::string ScratchFolder::write(const std::filesystem::path& name,
                                 std::string_view content) const {
  std::filesystem::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << content;
  return path_ / name;
}

}  // namespace cellbed::test
