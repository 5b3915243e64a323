#include "testbed/deploy/deploy.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"
#include "base/version.h"
#include "base/write_file.h"
#include "planning/first_plan.h"
#include "testbed/render/format.h"
#include "testbed/report/expectations.h"
#include "testbed/run_folder/run_folder.h"

namespace cellbed {
namespace {

using Target = DeployOptions::Target;

struct Way {
  DeployedFiles (*files)(const Deployment&);
  const char* next_step;
};

Way way_to(Target target) {
  switch (target) {
    case Target::compose: return {compose_files, "docker compose up"};
    case Target::swarm:
      return {swarm_files, "docker stack deploy --compose-file stack.yaml cellbed"};
    case Target::kubernetes:
      return {kubernetes_files, "cat ./*.yaml | kubectl apply --server-side -f -"};
    case Target::hosts: break;
  }
  return {host_files, "copy each folder in hosts/ to its machine, and run its install as root"};
}

DeployOptions checked(DeployOptions options) {
  const auto only_for = [&](bool is_given, const char* flag, bool applies, const char* targets) {
    if (is_given && !applies) throw InputError(fmt::format("{} is only for {}", flag, targets));
  };
  const Target target = options.target;
  only_for(!options.source.empty(), "--build", target == Target::compose, "compose");
  only_for(!options.inventory.empty(), "--inventory",
           target == Target::hosts || target == Target::swarm, "hosts and swarm");
  only_for(!options.image.empty(), "--image", target != Target::hosts,
           "compose, swarm and kubernetes");
  if (target == Target::hosts && options.inventory.empty())
    throw InputError(
        "hosts needs --inventory FILE, such as one with \"hosts: [{name: alpha, address: "
        "10.0.0.1}]\"");
  if (options.image.empty()) options.image = fmt::format("cellbed:{}", version());
  if (!std::ranges::all_of(options.image, [](char letter) {
        return absl::ascii_isalnum(letter) ||
               std::string_view("._-/:@").find(letter) != std::string_view::npos;
      }))
    throw InputError(
        fmt::format("--image: {} is not the name of an image", in_quotes(options.image)));
  return options;
}

void write_all(const DeployedFiles& files, const std::filesystem::path& folder, Target target) {
  umask(022);  // A container's user must be able to read all but the keys.
  for (const auto& [name, file] : files) {
    const std::filesystem::path path = folder / name;
    std::filesystem::create_directories(path.parent_path());
    const bool is_secret = file.kind == DeployedFile::Kind::secret;
    // The mode is set before there is anything to read.
    close(creat(path.c_str(), is_secret                                  ? 0600
                              : file.kind == DeployedFile::Kind::program ? 0755
                                                                         : 0644));
    write_file(path, file.content);
    // Compose mounts a key as it is, and no container runs as root.
    if (is_secret && target == Target::compose && geteuid() == 0 &&
        chown(path.c_str(), Deployment::kImageUser, Deployment::kImageUser) != 0)
      throw std::system_error(errno, std::generic_category(),
                              "cannot give the image's user " + path.string());
  }
}

std::string describe_machines(const Deployment& deployment) {
  if (!deployment.inventory) return "";
  std::vector<TableRow> rows{{"host", "stations", "also"}};
  for (const Inventory::Machine& machine : deployment.inventory->machines) {
    const std::size_t index = rows.size() - 1;
    std::vector<std::string> others;
    for (const auto& [party, home] : deployment.inventory->home_of) {
      if (home == index) others.push_back(party);
    }
    rows.push_back({machine.name,
                    with_commas(std::ranges::count(deployment.placement->machine_of, index)),
                    fmt::to_string(fmt::join(others, ", "))});
  }
  return fmt::format("\n{}\n{} of {} of nearby cells are on different hosts.\n", table(rows),
                     with_commas(deployment.placement->pairs_apart),
                     counted(deployment.placement->pairs, "pair"));
}

}  // namespace

ExitStatus write_deployment(const Invocation& invocation, const ScenarioSource& source,
                            const DeployOptions& given) {
  const DeployOptions options = checked(given);
  const LoadedScenario loaded = load_scenario(source);
  loaded.refuse_ideal("only cellbed sim runs it");
  check_expected_figures(loaded);
  const Deployment deployment(loaded, make_first_plan(loaded), options);
  const Way way = way_to(options.target);
  const DeployedFiles files = way.files(deployment);
  invocation.tell_notes(loaded.notes);
  if (!loaded.scenario.faults.empty())
    invocation.console.tell(
        "note: the scenario's faults are left out; in a deployment, you bring your own");
  const std::filesystem::path folder = create_run_folder(invocation.out);
  write_all(files, folder, options.target);

  Json json{
      {"target", name(options.target)}, {"folder", folder.string()}, {"tls", !options.is_insecure}};
  for (const Party& party : deployment.parties) {
    Json& entry = json["nodes"][party.name] = {{"address", party.address.to_string()},
                                               {"metrics", party.metrics().to_string()}};
    if (deployment.inventory) entry["host"] = deployment.inventory->machines[party.machine].name;
  }
  const bool needs_image = options.target != Target::hosts && options.source.empty();
  invocation.console.show_result(
      fmt::format("{}, the controller, the mobiles and the observer, {}: {} in "
                  "{}\n{}\nNext, in that folder: {}\n{}",
                  counted(loaded.scenario.network.size(), "station"),
                  options.is_insecure ? "with NO TLS" : "with mutual TLS",
                  counted(files.size(), "file"), folder.string(), describe_machines(deployment),
                  way.next_step,
                  needs_image ? fmt::format("It needs the image. In cellbed's source: "
                                            "docker build -f deploy/Dockerfile -t {} .\n",
                                            options.image)
                              : ""),
      json);
  return kFine;
}

}  // namespace cellbed
