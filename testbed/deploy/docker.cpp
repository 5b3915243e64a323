// Compose and Swarm, which read nearly the same file.

#include <absl/strings/str_replace.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "testbed/deploy/deployment.h"

namespace cellbed {
namespace {

constexpr std::size_t kSwarmConfigBytes = 500'000;

std::string common_part(const Deployment& deployment) {
  return fmt::format(R"(x-node: &node
  image: ${{CELLBED_IMAGE:-{}}}
  read_only: true
  cap_drop: [ALL]
  networks: [backhaul]
  # The name of a node that is down must fail at once, and not be asked of the outside.
  dns: 127.0.0.1
  dns_search: .
)",
                     deployment.options.image);
}

std::string service_head(const Deployment& deployment, const Party& party) {
  return fmt::format("  {}:\n    <<: *node\n    command: {}\n", party.name,
                     yaml_list(deployment.command_of(party)));
}

std::string volumes_of(const Deployment& deployment) {
  std::string text = "\nvolumes:\n";
  for (const Party& party : deployment.parties) text += fmt::format("  {}:\n", party.name);
  return text;
}

std::string health_check(const std::string& test) {
  return fmt::format("{{test: {}, interval: 15s, timeout: 10s, start_period: 30s}}", test);
}

std::string compose_service(const Deployment& deployment, const Party& party) {
  std::vector<std::string> mounts{fmt::format("{}:{}", party.name, Deployment::kStateFolder)};
  if (!is_station(party.node))
    mounts.push_back(fmt::format("./config:{}:ro", Deployment::kConfigFolder));
  if (deployment.authority)
    mounts.push_back(fmt::format("./tls/{}:/etc/cellbed/tls:ro", party.name));
  std::string text =
      fmt::format("{}    volumes: {}\n", service_head(deployment, party), yaml_list(mounts));

  // One service builds the image for all. Compose v1 would try to pull it for any that came first.
  if (&party == &deployment.controller() && !deployment.options.source.empty()) {
    text += fmt::format(
        R"(    build:
      context: {}
      dockerfile: deploy/Dockerfile
      args:
        BASE: ${{CELLBED_BASE:-debian:12-slim}}
        PACKAGE: ${{CELLBED_PACKAGE:-}}
)",
        nlohmann::json(absl::StrReplaceAll(deployment.options.source, {{"$", "$$"}})).dump());
  }
  if (!party.is_observer()) return text;
  return text + fmt::format(
                    "    networks: [backhaul, outside]\n    ports: "
                    "[\"127.0.0.1:${{CELLBED_PORT:-{0}}}:{0}\"]\n    healthcheck: {1}\n",
                    party.address.port,
                    health_check(
                        yaml_list({"CMD", "bash", "-c",
                                   fmt::format(": </dev/tcp/127.0.0.1/{}", party.address.port)})));
}

std::string swarm_secret(const std::string& source, const char* target) {
  return fmt::format(
      "      - {{source: {0}, target: {1}, uid: \"{2}\", gid: \"{2}\", mode: 0400}}\n", source,
      target, Deployment::kImageUser);
}

std::string swarm_service(const Deployment& deployment, const Party& party) {
  std::string text =
      fmt::format("{}    volumes: [\"{}:{}\"]\n    deploy:\n      <<: *deploy\n",
                  service_head(deployment, party), party.name, Deployment::kStateFolder);
  if (deployment.inventory) {
    text += fmt::format("      placement: {{constraints: [\"node.hostname == {}\"]}}\n",
                        deployment.inventory->machines[party.machine].name);
  }
  if (!is_station(party.node)) text += "    configs: *configs\n";
  if (!deployment.authority) return text;
  return text + "    secrets:\n" + swarm_secret("authority", Credentials::kAuthorityFile) +
         swarm_secret(party.name + "-certificate", Credentials::kCertificateFile) +
         swarm_secret(party.name + "-key", Credentials::kKeyFile);
}

DeployedFiles files_beside(const Deployment& deployment) {
  DeployedFiles files;
  deployment.add_config("config", files);
  deployment.add_operator_files(files);
  for (const Party& party : deployment.parties)
    deployment.add_credentials(party.name, "tls", files);
  return files;
}

}  // namespace

DeployedFiles compose_files(const Deployment& deployment) {
  std::string text =
      kWrittenBy + common_part(deployment) +
      fmt::format(
          "  security_opt: [\"no-new-privileges:true\"]\n  restart: unless-stopped\n  healthcheck: "
          "{}\n",
          health_check(yaml_list({"CMD", "cellbed", "status", "--ready",
                                  fmt::format("127.0.0.1:{}", Deployment::kNodePort)})));
  if (!deployment.options.source.empty()) text += "  pull_policy: never\n";
  if (deployment.authority) text += "  environment: {CELLBED_TLS: /etc/cellbed/tls}\n";
  if (deployment.authority && geteuid() != 0)
    text += fmt::format(
        "  # The owner of the keys, in the group that owns the volumes.\n  user: \"{}:{}\"\n",
        geteuid(), Deployment::kImageUser);
  text += "\nservices:\n";
  for (const Party& party : deployment.parties) text += compose_service(deployment, party);
  text += "\nnetworks:\n  backhaul: {internal: true}\n  outside:\n" + volumes_of(deployment);

  DeployedFiles files = files_beside(deployment);
  files["compose.yaml"] = {text};
  return files;
}

DeployedFiles swarm_files(const Deployment& deployment) {
  deployment.limit_config(kSwarmConfigBytes, "a Swarm config");
  std::string text = fmt::format("{}version: \"3.8\"\n\n{}", kWrittenBy, common_part(deployment));
  if (deployment.authority) text += "  environment: {CELLBED_TLS: /run/secrets}\n";
  text +=
      "  # No health check: Swarm would keep a node's name from the others until the first had "
      "passed.\n"
      "x-deploy: &deploy\n  endpoint_mode: dnsrr\n  restart_policy: {delay: 1s}\n"
      "  resources: {reservations: {memory: 32M}}\nx-configs: &configs\n";
  std::string configs = "\nconfigs:\n";
  for (const auto& [file, content] : deployment.config()) {
    text += fmt::format("  - {{source: {0}, target: {1}/{0}}}\n", file, Deployment::kConfigFolder);
    configs += fmt::format("  {0}: {{file: config/{0}}}\n", file);
  }
  text += "\nservices:\n";
  for (const Party& party : deployment.parties) text += swarm_service(deployment, party);
  text += "\nnetworks:\n  backhaul: {driver: overlay, internal: true, attachable: true}\n" +
          volumes_of(deployment) + configs;
  if (deployment.authority) {
    text += fmt::format("\nsecrets:\n  authority: {{file: tls/{}/{}}}\n", kOperator,
                        Credentials::kAuthorityFile);
    for (const Party& party : deployment.parties) {
      text += fmt::format(
          "  {0}-certificate: {{file: tls/{0}/{1}}}\n  {0}-key: {{file: tls/{0}/{2}}}\n",
          party.name, Credentials::kCertificateFile, Credentials::kKeyFile);
    }
  }

  DeployedFiles files = files_beside(deployment);
  files["stack.yaml"] = {text};
  return files;
}

}  // namespace cellbed
