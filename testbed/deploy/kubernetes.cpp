#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "testbed/deploy/deployment.h"

namespace cellbed {
namespace {

constexpr std::size_t kConfigMapBytes = 1'000'000;

/// A Secret holds 1 MiB, and a party's files take about 1.5 kB.
constexpr std::size_t kPartiesOfASecret = 500;

constexpr const char* kService = R"(apiVersion: v1
kind: Service
metadata: {{name: cellbed}}
spec:
  clusterIP: None
  # Nodes become ready by finding each other, so their names must resolve before that.
  publishNotReadyAddresses: true
  selector: {{app.kubernetes.io/name: cellbed}}
  ports: [{{name: grpc, port: {}}}]
)";

constexpr const char* kStatefulSet = R"(---
apiVersion: apps/v1
kind: StatefulSet
metadata: {{name: {name}}}
spec:
  serviceName: cellbed
  replicas: {replicas}
  ordinals: {{start: {first}}}
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{app.kubernetes.io/name: cellbed, app.kubernetes.io/component: {name}}}
  volumeClaimTemplates:
    - metadata: {{name: state}}
      spec: {{accessModes: [ReadWriteOnce], resources: {{requests: {{storage: {storage}}}}}}}
  template:
    metadata:
      labels: {{app.kubernetes.io/name: cellbed, app.kubernetes.io/component: {name}}}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        {{runAsNonRoot: true, runAsUser: {user}, runAsGroup: {user}, fsGroup: {user}, seccompProfile: {{type: RuntimeDefault}}}}
      containers:
        - name: {name}
          image: "{image}"
          command: {command}
          env:
            - {{name: POD, valueFrom: {{fieldRef: {{fieldPath: metadata.name}}}}}}
            - name: CELL
              valueFrom: {{fieldRef: {{fieldPath: "metadata.labels['apps.kubernetes.io/pod-index']"}}}}
{environment}          ports: [{{name: main, containerPort: {port}}}, {{name: metrics, containerPort: {metrics}}}]
          startupProbe: {{tcpSocket: {{port: metrics}}, periodSeconds: 2, failureThreshold: 150}}
          livenessProbe: {{{liveness}, periodSeconds: 20, timeoutSeconds: 10}}
          readinessProbe: {{{readiness}, periodSeconds: 10, timeoutSeconds: 10}}
          resources: {{requests: {requests}}}
          securityContext:
            {{allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {{drop: [ALL]}}}}
          volumeMounts:
            - {{name: state, mountPath: {state}}}
{mounts}      volumes:{volumes}
)";

std::string yaml_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string pod_of(const Party& party) {
  return party.address.host.substr(0, party.address.host.find('.'));
}

/// Appends the parties' Secrets, and returns a volume with a folder for each pod.
std::string add_secrets(const Deployment& deployment, const std::string& set,
                        std::span<const Party> parties, std::string& secrets) {
  std::string volume =
      "\n        - name: tls\n          projected:\n            defaultMode: 0440\n            "
      "sources:";
  for (std::size_t i = 0; i < parties.size(); ++i) {
    const Credentials issued = deployment.authority->issue(parties[i].name);
    if (i % kPartiesOfASecret == 0) {
      const std::string secret = fmt::format("cellbed-{}-{}", set, i / kPartiesOfASecret + 1);
      secrets += fmt::format(
          "---\napiVersion: v1\nkind: Secret\nmetadata: {{name: {}}}\nstringData:\n  authority: "
          "{}\n",
          secret, yaml_string(issued.authority));
      volume += fmt::format(
          "\n              - secret:\n                  name: {}\n                  items:",
          secret);
    }
    const std::string pod = pod_of(parties[i]);
    secrets += fmt::format("  {0}.certificate: {1}\n  {0}.key: {2}\n", pod,
                           yaml_string(issued.certificate), yaml_string(issued.key));
    for (const auto& [key, file] :
         {std::pair{std::string("authority"), Credentials::kAuthorityFile},
          std::pair{pod + ".certificate", Credentials::kCertificateFile},
          std::pair{pod + ".key", Credentials::kKeyFile}})
      volume += fmt::format("\n                    - {{key: {}, path: {}/{}}}", key, pod, file);
  }
  return volume;
}

std::string stateful_set(const Deployment& deployment, std::span<const Party> parties,
                         std::string& secrets) {
  const Party& party = parties.front();
  const bool are_stations = is_station(party.node);
  const std::string set = are_stations ? "station" : party.name;
  std::vector<std::string> command = deployment.command_of(party);
  std::string mounts;
  std::string volumes;
  if (are_stations) {
    std::ranges::find(command, "--cell")[1] = "$(CELL)";
    std::ranges::find(command, "--advertise")[1] =
        fmt::format("$(POD).cellbed:{}", party.address.port);
  } else {
    mounts += fmt::format("            - {{name: config, mountPath: {}, readOnly: true}}\n",
                          Deployment::kConfigFolder);
    volumes += "\n        - {name: config, configMap: {name: cellbed}}";
  }
  if (deployment.authority) {
    // The pods of a set share a template, but each mounts only its own folder.
    mounts +=
        "            - {name: tls, mountPath: /etc/cellbed/tls, subPathExpr: $(POD), readOnly: "
        "true}\n";
    volumes += add_secrets(deployment, set, parties, secrets);
  }
  const auto probe = [&](std::vector<std::string> words) -> std::string {
    if (party.is_observer()) return "tcpSocket: {port: metrics}";
    words.push_back(fmt::format("127.0.0.1:{}", party.address.port));
    return fmt::format("exec: {{command: {}}}", yaml_list(words));
  };
  using fmt::arg;
  return fmt::format(
      kStatefulSet, arg("name", set), arg("replicas", parties.size()),
      arg("first", are_stations ? 1 : 0), arg("storage", are_stations ? "1Gi" : "10Gi"),
      arg("user", Deployment::kImageUser), arg("image", deployment.options.image),
      arg("command", yaml_list(command)),
      arg("environment", deployment.authority
                             ? "            - {name: CELLBED_TLS, value: /etc/cellbed/tls}\n"
                             : ""),
      arg("port", party.address.port), arg("metrics", party.metrics().port),
      arg("liveness", probe({"cellbed", "status"})),
      arg("readiness", probe({"cellbed", "status", "--ready"})),
      arg("requests", are_stations ? "{cpu: 20m, memory: 32Mi}" : "{cpu: 250m, memory: 128Mi}"),
      arg("state", Deployment::kStateFolder), arg("mounts", mounts),
      arg("volumes", volumes.empty() ? " []" : volumes));
}

}  // namespace

DeployedFiles kubernetes_files(const Deployment& deployment) {
  deployment.limit_config(kConfigMapBytes, "a ConfigMap");
  std::string text = kWrittenBy + fmt::format(kService, Deployment::kNodePort) +
                     "---\napiVersion: v1\nkind: ConfigMap\nmetadata: {name: cellbed}\ndata:\n";
  for (const auto& [file, content] : deployment.config())
    text += fmt::format("  {}: {}\n", file, yaml_string(content));

  std::string secrets = kWrittenBy;
  for (std::span<const Party> rest = deployment.parties; !rest.empty();) {
    const std::size_t count = is_station(rest.front().node) ? rest.size() : 1;
    text += stateful_set(deployment, rest.first(count), secrets);
    rest = rest.subspan(count);
  }

  DeployedFiles files{{"cellbed.yaml", {text}}};
  if (deployment.authority) files["secrets.yaml"] = {secrets, DeployedFile::Kind::secret};
  deployment.add_operator_files(files);
  return files;
}

}  // namespace cellbed
