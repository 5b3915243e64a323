#include "testbed/deploy/deployment.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "base/text.h"
#include "input/plan_file.h"
#include "testbed/deploy/scrape_config.h"
#include "testbed/run_folder/address_list.h"
#include "testbed/run_folder/run_folder.h"

namespace cellbed {
namespace {

using Target = DeployOptions::Target;

constexpr const char* kPrometheus = "prometheus";
constexpr int kLastPort = 65535;

}  // namespace

Deployment::Deployment(const LoadedScenario& loaded, const Plan& first_plan,
                       DeployOptions deploy_options)
    : options(std::move(deploy_options)), scenario_files_(scenario_files(loaded)) {
  scenario_files_[kPlanFile] = plan_csv({&first_plan, 1});
  if (!options.is_insecure) authority.emplace();

  const auto add = [&](const std::string& party, NodeId node) {
    const std::string host = options.target == Target::kubernetes
                                 ? party + (is_station(node) ? ".cellbed" : "-0.cellbed")
                                 : party;
    parties.push_back(
        {party, node, 0, {host, node == NodeId::launcher ? kDashboardPort : kNodePort}});
  };
  for (const NodeId node : {NodeId::controller, NodeId::mobiles}) add(name(node), node);
  add(kObserver, NodeId::launcher);
  for (const CellId cell : IdRange<CellId>{loaded.scenario.network.size()})
    add(name(station_of(cell)), station_of(cell));

  if (!options.inventory.empty()) assign_machines(loaded.scenario.network);
  if (options.target == Target::hosts) assign_ports();
}

void Deployment::assign_machines(const Network& network) {
  inventory = read_inventory(options.inventory);
  std::vector<double> weights;
  for (const Inventory::Machine& machine : inventory->machines) weights.push_back(machine.weight);
  placement = place_cells(network, weights);
  for (Party& party : parties)
    party.machine = is_station(party.node) ? placement->machine_of[index_of(cell_of(party.node))]
                                           : inventory->home_of.at(party.name);
}

void Deployment::assign_ports() {
  std::vector<int> taken(inventory->machines.size());
  std::set<std::string> addresses;
  for (Party& party : parties) {
    const Inventory::Machine& machine = inventory->machines[party.machine];
    party.address = {machine.address, machine.first_port + taken[party.machine]};
    taken[party.machine] += 2;
    if (party.metrics().port > kLastPort)
      throw InputError(fmt::format("{}: {} runs out of ports; lower its first_port or its weight",
                                   options.inventory, machine.name));
    if (!addresses.insert(party.address.to_string()).second ||
        !addresses.insert(party.metrics().to_string()).second)
      throw InputError(fmt::format(
          "{}: {} has the address and ports of another host; change its address or its first_port",
          options.inventory, machine.name));
  }
}

std::vector<std::string> Deployment::command_of(const Party& party,
                                                const std::string& state) const {
  const auto in_config = [](const char* file) { return fmt::format("{}/{}", kConfigFolder, file); };
  const auto everywhere = [](const HostAndPort& address) {
    return HostAndPort{address.host.starts_with('[') ? "[::]" : "0.0.0.0", address.port}
        .to_string();
  };
  std::vector<std::string> words;
  if (party.is_observer()) {
    // Docker publishes only what listens beyond the container's own loopback.
    const bool is_in_docker = options.target == Target::compose || options.target == Target::swarm;
    words = {"cellbed",
             "observe",
             in_config(kScenarioFile),
             "--nodes",
             in_config(kAddressFile),
             "--plan",
             in_config(kPlanFile),
             "--out",
             state + "/run",
             "--stay",
             "--dashboard",
             is_in_docker ? everywhere(party.address)
                          : HostAndPort{"127.0.0.1", party.address.port}.to_string()};
  } else {
    if (party.node == NodeId::controller) {
      words = {"cellbed-controller", in_config(kScenarioFile), "--plan", in_config(kPlanFile)};
    } else if (party.node == NodeId::mobiles) {
      words = {"cellbed-mobile-sim", in_config(kScenarioFile), "--stay"};
    } else {
      words = {"cellbed-basestation", "--cell", fmt::to_string(cell_of(party.node)), "--advertise",
               party.address.to_string()};
    }
    if (party.node != NodeId::controller)
      words.insert(words.end(), {"--controller", controller().address.to_string()});
    words.insert(words.end(), {"--listen", everywhere(party.address), "--state", state});
  }
  words.insert(words.end(), {"--metrics", everywhere(party.metrics())});
  if (!authority) words.emplace_back("--insecure");
  return words;
}

std::map<std::string, std::string> Deployment::config() const {
  Addresses nodes;
  for (const Party& party : parties) {
    if (!party.is_observer()) nodes[party.node] = party.address.to_string();
  }
  std::map<std::string, std::string> files = scenario_files_;
  files[kAddressFile] = address_list(nodes);
  return files;
}

void Deployment::add_config(const std::filesystem::path& folder, DeployedFiles& files) const {
  for (const auto& [file, content] : config()) files[folder / file] = {content};
}

void Deployment::limit_config(std::size_t bytes, const char* holder) const {
  std::size_t size = 0;
  for (const auto& [file, content] : config()) size += content.size();
  if (size > bytes) {
    throw InputError(
        fmt::format("the scenario's files, plan and addresses take {} bytes, and {} has room for "
                    "{}; use cellbed deploy hosts",
                    with_commas(size), holder, with_commas(bytes)));
  }
}

void Deployment::add_credentials(const std::string& owner, const std::filesystem::path& folder,
                                 DeployedFiles& files) const {
  if (!authority) return;
  const Credentials issued = authority->issue(owner);
  files[folder / owner / Credentials::kAuthorityFile] = {issued.authority};
  files[folder / owner / Credentials::kCertificateFile] = {issued.certificate};
  files[folder / owner / Credentials::kKeyFile] = {issued.key, DeployedFile::Kind::secret};
}

void Deployment::add_operator_files(DeployedFiles& files) const {
  Addresses nodes;
  for (const Party& party : parties) {
    if (!party.is_observer()) nodes[party.node] = party.metrics().to_string();
  }
  files[kScrapeConfigFile] = {kWrittenBy +
                              scrape_config(nodes, observer().metrics().to_string(),
                                            authority ? fmt::format("tls/{}", kPrometheus) : "")};
  if (!authority) return;
  for (const char* owner : {kOperator, kPrometheus}) add_credentials(owner, "tls", files);
  files[".gitignore"] = {"key.pem\nsecrets.yaml\n"};
}

std::string yaml_list(const std::vector<std::string>& words) {
  return fmt::format("[\"{}\"]", fmt::join(words, "\", \""));
}

}  // namespace cellbed
