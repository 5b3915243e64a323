#include "testbed/report/run_folder.h"

#include <cerrno>
#include <ctime>
#include <fstream>
#include <functional>
#include <system_error>

#include <fmt/chrono.h>
#include <nlohmann/json.hpp>

namespace cellbed {
namespace {

namespace fs = std::filesystem;

fs::path create_dated_folder() {
  const fs::path runs = "runs";
  fs::create_directories(runs);
  const std::string time = fmt::format("{:%Y-%m-%dT%H-%M-%S}", fmt::localtime(std::time(nullptr)));
  std::string name = time;
  for (int twin = 2; !fs::create_directory(runs / name); ++twin)
    name = fmt::format("{}.{}", time, twin);

  // The link is a convenience, so a file system without links is no reason to stop.
  std::error_code ignored;
  if (fs::is_symlink(runs / "latest", ignored)) fs::remove(runs / "latest", ignored);
  fs::create_directory_symlink(name, runs / "latest", ignored);
  return runs / name;
}

}  // namespace

fs::path create_run_folder(const std::string& out) {
  try {
    if (out.empty()) return create_dated_folder();
    if (fs::exists(out) && !(fs::is_directory(out) && fs::is_empty(out))) {
      throw InputError(
          fmt::format("--out: {} is not an empty folder; name a new one, or remove it first", out));
    }
    fs::create_directories(out);
    return out;
  } catch (const fs::filesystem_error& error) {
    throw std::runtime_error(
        fmt::format("cannot create the run folder {}: {}; choose another with --out",
                    error.path1().string(), error.code().message()));
  }
}

std::map<std::string, std::string> scenario_files(const LoadedScenario& loaded, Defaults defaults) {
  std::map<std::string, std::string> files;
  Value document = loaded.resolved;
  if (defaults == Defaults::left_out) {
    for (Value& section : document.children)
      std::erase_if(section.children, std::mem_fn(&Value::is_default));
  }
  if (loaded.network_file) {
    const char* name = loaded.scenario.network.layout == Layout::sites ? "sites.csv" : "graph.col";
    document.find("network")->find("file")->text = name;
    files[name] = *loaded.network_file;
  }
  if (loaded.trace_file) {
    const char* name = "trace.csv";
    document.find("traffic")->find("trace")->text = name;
    files[name] = *loaded.trace_file;
  }
  files[kScenarioFile] = to_yaml(document);
  return files;
}

void write_scenario(const fs::path& folder, const LoadedScenario& loaded, Defaults defaults) {
  for (const auto& [name, content] : scenario_files(loaded, defaults))
    write_file(folder / name, content);
}

Json read_summary(const fs::path& folder) {
  std::ifstream file(folder / kSummaryFile);
  Json summary = Json::parse(file, nullptr, false);
  if (!summary.is_object()) return Json::object();
  if (summary["version"] != kRunFolderVersion) {
    throw InputError(
        fmt::format("{} is a run folder of version {}, and this cellbed reads version {}",
                    folder.string(), summary["version"].dump(), kRunFolderVersion));
  }
  return summary;
}

void write_file(const fs::path& path, std::string_view content) {
  std::ofstream file(path, std::ios::binary);
  file << content;
  file.close();
  if (!file)
    throw std::system_error(errno, std::generic_category(), "cannot write " + path.string());
}

}  // namespace cellbed
