#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "input/scenario_reader.h"
#include "runtime/live/address.h"
#include "testbed/deploy/authority.h"
#include "testbed/deploy/inventory.h"
#include "testbed/deploy/placement.h"

namespace cellbed {

struct DeployOptions {
  enum class Target { compose, swarm, kubernetes, hosts };

  Target target{};
  std::string image;
  std::string source;  ///< The checkout that Compose builds the image from. Empty: it builds none.
  std::string inventory;
  bool is_insecure = false;
};
template <>
inline constexpr auto kNames<DeployOptions::Target> = names("compose", "swarm", "kubernetes",
                                                            "hosts");

/// One process of a deployment.
struct Party {
  std::string name;
  NodeId node{};            ///< `launcher` is the observer.
  std::size_t machine = 0;  ///< In the inventory, if there is one.
  HostAndPort address;      ///< Where others reach it. The observer has its dashboard there.

  bool is_observer() const { return node == NodeId::launcher; }
  HostAndPort metrics() const { return {address.host, address.port + 1}; }
};

struct DeployedFile {
  enum class Kind { plain, program, secret };

  std::string content;
  Kind kind{};
};

/// What a target writes, by path.
using DeployedFiles = std::map<std::filesystem::path, DeployedFile>;

/// What all the targets share: who runs, where, with which files and flags.
class Deployment {
 public:
  // The same in a container and on a host.
  static constexpr const char* kConfigFolder = "/etc/cellbed/config";
  static constexpr const char* kStateFolder = "/var/lib/cellbed";
  static constexpr int kNodePort = 7400;
  static constexpr int kDashboardPort = 7480;
  static constexpr int kImageUser = 10001;  ///< As in deploy/Dockerfile.

  /// Throws InputError.
  Deployment(const LoadedScenario& loaded, const Plan& first_plan, DeployOptions deploy_options);

  const Party& controller() const { return parties.front(); }
  const Party& observer() const { return parties.at(2); }

  /// With no --tls, which each target passes in its own way.
  std::vector<std::string> command_of(const Party& party,
                                      const std::string& state = kStateFolder) const;

  /// What the controller, the mobiles and the observer read, by name.
  std::map<std::string, std::string> config() const;

  void add_config(const std::filesystem::path& folder, DeployedFiles& files) const;

  /// Adds nothing with no TLS.
  void add_credentials(const std::string& owner, const std::filesystem::path& folder,
                       DeployedFiles& files) const;

  /// The scrape config, and the certificates of the operator and of Prometheus.
  void add_operator_files(DeployedFiles& files) const;

  /// Throws InputError if config() is more than the platform takes.
  void limit_config(std::size_t bytes, const char* holder) const;

  DeployOptions options;
  std::optional<Inventory> inventory;
  std::optional<Placement> placement;
  std::vector<Party> parties;  ///< The controller, the mobiles, the observer, and the stations.
  std::optional<Authority> authority;

 private:
  void assign_machines(const Network& network);
  void assign_ports();

  std::map<std::string, std::string> scenario_files_;
};

/// The first line of each file that is written, as a comment.
inline constexpr const char* kWrittenBy =
    "# Written by cellbed deploy. Change the scenario and write it again, rather than edit it.\n";

/// The words as a YAML list on one line.
std::string yaml_list(const std::vector<std::string>& words);

DeployedFiles compose_files(const Deployment& deployment);
DeployedFiles swarm_files(const Deployment& deployment);
DeployedFiles kubernetes_files(const Deployment& deployment);
DeployedFiles host_files(const Deployment& deployment);

}  // namespace cellbed
