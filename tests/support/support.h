#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "input/scenario_reader.h"
#include "testbed/stages/simulated/simulation.h"

namespace cellbed::test {

/// A 4 by 4 grid under EN, busy enough to block and to hand off.
inline constexpr const char* kSmallGrid = R"(
network: {layout: hex, size: [4, 4], coverage_radius: 1.2, reuse_distance: 2}
spectrum: {carriers: 15}
traffic: {erlangs: 4, holding_time: 60s}
policy: {station: en}
run: {duration: 20m, warmup_calls: 0}
)";

LoadedScenario load(const std::string& yaml, const std::vector<std::string>& assignments = {});

/// A file in scenarios/, by its name without the ending.
LoadedScenario load_shipped(const std::string& name,
                            const std::vector<std::string>& assignments = {});

/// What loading says of the mistakes. Empty if there are none.
std::string mistakes_in(const std::string& yaml, const std::vector<std::string>& assignments = {});

Outcome simulate(const std::string& yaml, const std::vector<std::string>& assignments = {},
                 const Substitute& substitute = {});

/// Fails the test if a rule is broken.
Figures figures_of_shipped(const std::string& name,
                           const std::vector<std::string>& assignments = {});

class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }

  /// Returns the file's path.
  std::string write(const std::filesystem::path& name, std::string_view content) const;

 private:
  std::filesystem::path path_;
};

}  // namespace cellbed::test
