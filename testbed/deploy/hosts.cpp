#include <fmt/format.h>

#include "testbed/deploy/deployment.h"

namespace cellbed {
namespace {

constexpr const char* kUnit = R"([Unit]
Description=cellbed {0}
PartOf=cellbed.target
After=network.target
StartLimitIntervalSec=0

[Service]
ExecStart={1}
Restart=always
RestartSec=1
# Status 2 is a refusal, which trying again would not cure.
RestartPreventExitStatus=2
DynamicUser=yes
StateDirectory=cellbed/{0}
CapabilityBoundingSet=
{2})";

constexpr const char* kInstall =
    R"sh(# Run it as root on this machine, once cellbed is installed there.
set -eu
cd "$(dirname "$0")"
umask 022
mkdir -p /etc/cellbed
cp -R etc/. /etc/cellbed/
chmod -R a+rX /etc/cellbed/config
cp -R systemd/. /etc/systemd/system/
systemctl daemon-reload
systemctl enable cellbed.target
systemctl restart cellbed.target
)sh";

std::string unit_of(const Deployment& deployment, const Party& party) {
  std::vector<std::string> command =
      deployment.command_of(party, fmt::format("{}/{}", Deployment::kStateFolder, party.name));
  std::string credentials;
  if (deployment.authority) {
    // The keys stay root's, and systemd lends each service its own.
    command.insert(command.end(), {"--tls", "%d"});
    for (const char* file :
         {Credentials::kAuthorityFile, Credentials::kCertificateFile, Credentials::kKeyFile})
      credentials += fmt::format("LoadCredential={0}:/etc/cellbed/tls/{1}/{0}\n", file, party.name);
  }
  return kWrittenBy + fmt::format(kUnit, party.name, fmt::join(command, " "), credentials);
}

}  // namespace

DeployedFiles host_files(const Deployment& deployment) {
  DeployedFiles files;
  deployment.add_operator_files(files);
  std::map<std::filesystem::path, std::string> wanted;
  for (const Party& party : deployment.parties) {
    const auto folder =
        std::filesystem::path("hosts") / deployment.inventory->machines[party.machine].name;
    const std::string unit = fmt::format("cellbed-{}.service", party.name);
    files[folder / "systemd" / unit] = {unit_of(deployment, party)};
    deployment.add_credentials(party.name, folder / "etc/tls", files);
    wanted[folder] += fmt::format("Wants={}\n", unit);
  }
  for (const auto& [folder, units] : wanted) {
    deployment.add_config(folder / "etc/config", files);
    files[folder / "systemd/cellbed.target"] = {
        fmt::format("{}[Unit]\nDescription=This machine's part of the cellbed "
                    "testbed\n{}\n[Install]\nWantedBy=multi-user.target\n",
                    kWrittenBy, units)};
    files[folder / "install"] = {fmt::format("#!/bin/sh\n{}{}", kWrittenBy, kInstall),
                                 DeployedFile::Kind::program};
  }
  return files;
}

}  // namespace cellbed
